/** The values that a parameter of a distribution may take, as a constant and as a generated tensor. */
import type * as z from "zod";
import type { Sym } from "../../graph/mod.ts";
import { limit, nonNegative, positive, real } from "../params.ts";

export type Domain = "real" | "positive" | "nonNegative" | "lower" | "upper" | "positiveUpper";

interface Rule {
  schema(): z.ZodType<number>;
  /** Tells the generated values that are refused. As in startorch, NaN passes, and gives NaN. */
  readonly refusal?: { of(x: Sym): Sym; readonly reason: string };
}

const NOT_POSITIVE = { of: (x: Sym): Sym => x.le(0), reason: "must give values greater than 0" };
const NEGATIVE = { of: (x: Sym): Sym => x.lt(0), reason: "must not give negative values" };

/** Draws are float32, so a parameter that it would round to 0 or to infinity is a mistake. */
function single(schema: z.ZodNumber, least = 0): z.ZodType<number> {
  return schema.refine((x) => {
    const magnitude = Math.abs(Math.fround(x));
    return magnitude >= least && magnitude < Infinity;
  }, "is outside the range of float32");
}

function limitWhere(ok: (x: number) => boolean, reason: string): z.ZodType<number> {
  return limit.refine(ok, reason).meta(limit.meta()!);
}

export const DOMAINS: Readonly<Record<Domain, Rule>> = {
  real: { schema: () => single(real) },
  positive: { schema: () => single(positive, 2 ** -126), refusal: NOT_POSITIVE },
  nonNegative: { schema: () => single(nonNegative), refusal: NEGATIVE },
  lower: { schema: () => limitWhere((x) => Math.fround(x) < Infinity, "is too high for float32") },
  upper: { schema: () => limitWhere((x) => Math.fround(x) > -Infinity, "is too low for float32") },
  positiveUpper: {
    schema: () => limitWhere((x) => x > 0, "must be greater than 0"),
    refusal: NOT_POSITIVE,
  },
};
