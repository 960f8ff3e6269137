import * as z from "zod";
import type { Sym } from "../../graph/mod.ts";
import { defineGenerator, type GeneratorTarget } from "../define.ts";
import type { Generator } from "../generator.ts";
import { count, slot, slotBesideNumber } from "../params.ts";
import { repeated } from "./repeat.ts";
import { rowIntegerOf } from "../varying.ts";

export const rowPeriodic: GeneratorTarget = defineGenerator("sequence", "datagen.RowPeriodic", {
  doc: "`generator` with a period of its own in each row",
  params: () => ({
    generator: slot(["sequence", "periodic.sequence"], "uniform(0, 1)")
      .describe("a sequence, whose first period is repeated, or a periodic generator"),
    period: z.union(
      [count, slotBesideNumber("tensor", "sequence")],
      "expected an integer or a generator",
    )
      .describe("drawn once for each row, and rounded down"),
  }),
  example: { period: { _target_: "startorch.tensor.RandInt", low: 2n, high: 6n } },
  build({ generator, period: source }, at): Sym {
    const drawn = typeof source !== "number" && source.kind === "tensor"
      ? at.with({ shape: [] }).of(source).filled().cast("int64")
      : rowIntegerOf(at, source as number | Generator<"sequence">);
    at.require(drawn.ge(1), "period", "must give a period of at least 1");
    const period = drawn.maximum(1);
    if (generator.kind !== "sequence") return at.with({ period }).of(generator);
    return repeated(generator as Generator<"sequence">, at, period);
  },
});
