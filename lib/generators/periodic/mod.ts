/** Generators that are told their period, and those that draw one for them. */
import { lift, type Sym } from "../../graph/mod.ts";
import { sine } from "../../ops/wave.ts";
import type { Target } from "../../registry/mod.ts";
import { startorch } from "../define.ts";
import type { Frame } from "../frame.ts";
import type { Generator } from "../generator.ts";
import type { Fields } from "../kinds.ts";
import { PeriodicSequence, Sequence, slot, TensorGenerator, TimeSeries } from "../params.ts";
import { repeated } from "./repeat.ts";
import { widened } from "../precision.ts";

function withDrawnPeriod(generator: Generator<"tensor">, at: Frame): Frame {
  const period = at.batchInteger(generator);
  at.require(period.ge(1), "period", "must give a period of at least 1");
  return at.with({ period: period.maximum(1) });
}

const PERIOD = { _target_: "startorch.tensor.RandInt", low: 2n, high: 6n };

function repeating(generator: string | number): object {
  return { _target_: "startorch.periodic.sequence.Repeat", generator };
}

export const targets: readonly Target[] = [
  startorch("periodic.sequence", "repeat")("Repeat", {
    doc: "One period of `generator`, repeated",
    example: { generator: "uniform(0, 1)" },
    params: () => ({ generator: Sequence }),
    build: ({ generator }, at) => repeated(generator, at, at.period),
  }),
  startorch("periodic.sequence", "wave")("SineWave", {
    doc: "amplitude * sin(2π * value / period + phase)",
    example: { value: repeating("t"), phase: repeating(0), amplitude: repeating(1) },
    params: () => ({
      value: PeriodicSequence,
      phase: PeriodicSequence,
      amplitude: PeriodicSequence,
    }),
    build({ value, phase, amplitude }, at): Sym {
      const x = at.of(value);
      const frequency = lift(1, "float64").div(lift(at.period, "float64")).toRank(x.rank);
      return sine(x, frequency, widened(at.of(phase), at), at.of(amplitude));
    },
  }),
  startorch("periodic.timeseries", "repeat")("Repeat", {
    doc: "One period of each field of `generator`, repeated",
    params: () => ({ generator: TimeSeries }),
    build: ({ generator }, at) => repeated(generator, at, at.period),
  }),
  startorch("sequence", "periodic")("Periodic", {
    doc: "`sequence` with a period drawn once a batch",
    params: () => ({ sequence: slot(["sequence", "periodic.sequence"]), period: TensorGenerator }),
    example: { sequence: "uniform(0, 1)", period: PERIOD },
    build({ sequence, period }, outer): Sym {
      const at = withDrawnPeriod(period, outer);
      return sequence.kind === "sequence"
        ? repeated(sequence as Generator<"sequence">, at, at.period)
        : at.of(sequence);
    },
  }),
  startorch("timeseries", "periodic")("Periodic", {
    doc: "`timeseries` with a period drawn once a batch",
    params: () => ({
      timeseries: slot(["timeseries", "periodic.timeseries"]),
      period: TensorGenerator,
    }),
    example: { timeseries: TimeSeries.meta()!.example, period: PERIOD },
    build({ timeseries, period }, outer): Fields {
      const at = withDrawnPeriod(period, outer);
      return timeseries.kind === "timeseries"
        ? repeated(timeseries as Generator<"timeseries">, at, at.period)
        : at.of(timeseries);
    },
  }),
];
