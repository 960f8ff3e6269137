/** The values that a parameter of a distribution may take as a constant. */
import type * as z from "zod";
import type { Domain } from "../../random/laws/law.ts";
import { fraction, limit, nonNegative, positive, real } from "../params.ts";

interface Rule {
  schema(): z.ZodType<number>;
}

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
  positive: { schema: () => single(positive, 2 ** -126) },
  nonNegative: { schema: () => single(nonNegative) },
  lower: { schema: () => limitWhere((x) => Math.fround(x) < Infinity, "is too high for float32") },
  upper: { schema: () => limitWhere((x) => Math.fround(x) > -Infinity, "is too low for float32") },
  positiveUpper: { schema: () => limitWhere((x) => x > 0, "must be greater than 0") },
  fraction: { schema: () => fraction },
  skew: { schema: () => real.min(-1).max(1) },
  stability: { schema: () => positive.max(2) },
  whole: {
    schema: () => nonNegative.refine(Number.isSafeInteger, "must be a whole number below 2^53"),
  },
};
