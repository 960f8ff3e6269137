import * as z from "zod";
import { demand } from "../../errors.ts";
import { full, type Sym } from "../../graph/mod.ts";
import { lengthOf } from "../compose/lengths.ts";
import { defineGenerator, type GeneratorTarget } from "../define.ts";
import type { Frame } from "../frame.ts";
import type { Generator } from "../generator.ts";
import { type Fields, mapFields } from "../kinds.ts";
import { natural, slotBesideNumber } from "../params.ts";

/** A number, or a generator of either kind that gives one for each row. */
type Length = number | Generator<"sequence" | "tensor">;

/** int64 `[rows]`. A fraction is rounded down. */
function wantedLength(length: Length, at: Frame): Sym {
  if (typeof length === "number") {
    demand(length <= at.steps, "length", `is more than the ${at.steps} steps that there are`);
    return full([at.rows], BigInt(length));
  }
  const drawn = at.with({ shape: [1] }).of(length).filled().reshape([at.rows, -1]);
  demand(drawn.shape[1] === 1, "length", `must have one feature, not ${drawn.shape[1]}`);
  const wanted = drawn.squeeze(1).cast("float64").floor();
  at.require(wanted.ge(0), "length", "must be at least 0");
  const reason =
    `is more than the ${at.steps} steps that there are in {count} rows, which keep all`;
  at.tally(wanted.gt(at.steps), "length", reason, "raise seq_len, or draw shorter lengths");
  return wanted.clamp(0, at.steps).cast("int64");
}

export const lengthsStep: GeneratorTarget = defineGenerator("step", "datagen.transformer.Lengths", {
  doc:
    "Gives each series its own length: its other steps are absent, and a table has no lines for them",
  params: () => ({
    length: z.union(
      [natural, slotBesideNumber("sequence", "tensor")],
      "expected an integer or a generator",
    )
      .describe("The steps that a row keeps; a generator is read once a row"),
    align: z.enum(["start", "end"]).default("start")
      .describe("Whether the series all start together, or all end together"),
  }),
  example: { length: { _target_: "startorch.sequence.RandInt", low: 4n, high: 12n } },
  motion: ({ align }) => ({ kind: "drops", keepsStart: align === "start" }),
  build({ length, align }, at, fields): Fields {
    const isTimed = (x: Sym): boolean => at.trace.timed && x.rank > 1 && x.shape[1] === at.steps;
    demand(fields.values().some(isTimed), [], "needs a field that has a time axis");
    const kept = wantedLength(length, at).toRank(2);
    const firstKept = lengthOf(at).toRank(2).sub(kept);
    const absent = align === "start" ? at.time().ge(kept) : at.time().lt(firstKept);
    return mapFields(fields, (x) => isTimed(x) ? x.maskedWhere(absent.toRank(x.rank)) : x);
  },
});
