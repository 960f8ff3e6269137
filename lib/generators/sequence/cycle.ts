/** The parameters that all four waves take. */
import type * as z from "zod";
import { demand, InputError } from "../../errors.ts";
import { full, type Sym } from "../../graph/mod.ts";
import type { Parsed } from "../../registry/mod.ts";
import { formulaOf, preciseValueOf } from "../formula/inline.ts";
import type { Frame } from "../frame.ts";
import type { Generator } from "../generator.ts";
import { positive, Sequence } from "../params.ts";
import { type Varying, varying } from "../varying.ts";

type WaveParams = {
  value: z.ZodType<Generator<"sequence"> | undefined>;
  frequency: z.ZodType<Varying | undefined>;
  phase: z.ZodType<Varying>;
  amplitude: z.ZodType<Varying>;
  period: z.ZodType<Varying | undefined>;
};

export function waveParams(): WaveParams {
  return {
    value: Sequence.optional().describe("The time; the index of the step if left out"),
    frequency: varying().optional().describe("Cycles for each unit of `value`"),
    phase: varying().default(0).describe("In radians"),
    amplitude: varying().default(1),
    period: varying(positive).optional()
      .describe("The length of a cycle, in place of `frequency`"),
  };
}

export function checkWave({ frequency, period }: Parsed<WaveParams>): void {
  if (frequency === undefined && period === undefined) {
    throw new InputError("is required", { key: ["frequency"], hint: "set frequency, or period" });
  }
  const isOne = frequency === undefined || period === undefined;
  demand(isOne, "period", "cannot be given beside frequency, which is 1 / period");
}

/** Whether `parameter` is a formula, and so is traced in float64 whatever the wave's dtype is. */
export function isFormula(parameter: Varying | undefined): boolean {
  return typeof parameter === "object" && formulaOf(parameter) !== undefined;
}

/** The time of each step, and the cycles in a unit of it, with all the digits that they have. */
export function cycleOf(
  { value, frequency, period }: Parsed<WaveParams>,
  at: Frame,
): { time: Sym; frequency: Sym } {
  const traced = (x: Varying): Sym =>
    typeof x === "number" ? full([at.rows, at.steps], x, "float64") : preciseValueOf(at, x);
  const time = value ? traced(value) : at.time(3);
  if (period === undefined) return { time, frequency: traced(frequency!) };
  const length = traced(period).cast("float64");
  at.require(length.le(0).not(), "period", "must give values greater than 0");
  return { time, frequency: length.reciprocal() };
}
