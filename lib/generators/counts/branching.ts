/**
 * Processes in which whole individuals survive and multiply from step to step. While a count is small
 * and its law is fixed, its fate is looked up in a table. Every tile is first made that way alone,
 * and made again with the general samplers only if one of its counts has left the tables.
 */
import { commonType, concat, full, scan, type Sym } from "../../graph/mod.ts";
import { ifAny } from "../../random/counts/effort.ts";
import { type Shape, sizeOf } from "../../tensor/tensor.ts";
import type { Frame } from "../frame.ts";
import { type Draw, newcomersOf, type Sampler, samplersOf, TABULATED } from "./fates.ts";

/** A run-in lasts until what is left of the start's error in variance is this share of it. */
const FORGOTTEN = 1e-3;
const MAX_RUN_IN = 4096;
/** The run-in where generated parameters hide how long the memory is. */
const USUAL_RUN_IN = 256;

export interface Branching {
  /** The mean and dispersion of the newcomers of a step. */
  readonly mean: Sym;
  readonly dispersion?: Sym;
  readonly draws: readonly Draw[];
  /** The state is `depth` counts, which start as Poisson draws of the mean `level`. */
  readonly depth: number;
  readonly level: Sym;
  /** The steps that are made and dropped before the first, with the parameters of the first. */
  readonly runIn: number;
  /**
   * `past(0)` is the latest count of the state, and `next` joins it. Each of `draws` is called once,
   * and `count` must be at least what it is given or at least what it gives.
   */
  step(
    past: (lag: number) => Sym,
    newcomers: Sym,
    draws: ((n: Sym) => Sym)[],
  ): { next: Sym; count: Sym };
}

/** The run-in of a process whose memory fades by the factor `persistence` a step. */
export function runInFor(persistence?: number): number {
  if (persistence === undefined) return USUAL_RUN_IN;
  return Math.min(MAX_RUN_IN, Math.ceil(Math.log(FORGOTTEN) / Math.log(persistence) / 2));
}

/** The counts of `process`, as the sequence `shape`. */
export function branching(at: Frame, shape: Shape, process: Branching): Sym {
  const { draws, depth, runIn } = process;
  const stream = at.random;
  const [rows, steps, ...features] = shape;
  if (sizeOf(shape) === 0) return full(shape, 0, at.float);
  const lines = sizeOf([rows, ...features]);
  const whole = [runIn + steps, ...features];
  const first = (x: Sym): Sym => x.slice(1, 0, 1);
  const extended = (x: Sym): Sym => {
    const core = x.compact();
    if (core.shape[1] === 1 || runIn === 0) return core;
    return concat([first(core).broadcastTo(core.shape.with(1, runIn)), core], 1);
  };
  const byStep = (x: Sym): Sym =>
    x.broadcastTo(shape.with(1, x.shape[1])).moveAxis(1, 0).reshape([x.shape[1], lines]);

  const start = newcomersOf(stream.split("start"), [depth, ...features], first(process.level));
  const dispersion = process.dispersion && extended(process.dispersion);
  const newcomers = newcomersOf(stream.split("new"), whole, extended(process.mean), dispersion);
  const bits = draws.map((_, i) => byStep(stream.split(i).bits(whole, 31)));
  const parameters = draws.map(({ parameter }) => byStep(extended(parameter)));
  const changing = parameters.filter((x) => x.shape[0] > 1);
  const inputs = [byStep(newcomers), ...bits, ...changing];

  // The state is flat, which spares each step several reshapes.
  const run = (samplers: readonly Sampler[], initial: Sym): Sym => {
    const made = scan([initial], inputs, ([state], [drawn, ...slices]) => {
      const drawers = samplers.map((sample, i) => (n: Sym): Sym => {
        const place = changing.indexOf(parameters[i]);
        const parameter = place < 0 ? parameters[i].squeeze(0) : slices[draws.length + place];
        return sample(slices[i], n, parameter);
      });
      const past = (lag: number): Sym => state.slice(0, lag * lines, (lag + 1) * lines);
      const { next, count } = process.step(past, drawn.cast(state.dtype), drawers);
      const moved = depth > 1 ? concat([next, state.slice(0, 0, -lines)], 0) : next;
      return { state: [moved], outputs: [count.cast(at.float)] };
    });
    return made.outputs[0];
  };

  const initial = byStep(start).reshape([-1]);
  const samplers = draws.map(samplersOf);
  const general = (initial: Sym): Sym =>
    run(samplers.map((x) => x.general), initial.cast("float64"));
  const quick = samplers.flatMap((x) => x.quick ?? []);
  let counts = general(initial);
  if (quick.length === draws.length) {
    // Newcomers that come from a table are int32, and then so is all of the step.
    const tabulated = run(quick, initial.cast(commonType([start, newcomers])));
    counts = ifAny(tabulated.max(0).ge(TABULATED - 1), [initial], general, tabulated);
  }
  return counts.slice(0, runIn).reshape([steps, rows, ...features]).moveAxis(0, 1).within(
    0,
    Infinity,
  );
}
