/** Nonlinear systems with memory, as used to test forecasters. */
import * as z from "zod";
import { demand } from "../../errors.ts";
import { tanh } from "../../graph/math.ts";
import { concat, constant, full, iota, scan, type Sym } from "../../graph/mod.ts";
import { uniform } from "../../random/mod.ts";
import { sizeOf } from "../../tensor/tensor.ts";
import { defineGenerator, type GeneratorTarget } from "../define.ts";
import type { Frame } from "../frame.ts";
import { count, featureSize, flag, nonNegative, positive, real, Sequence } from "../params.ts";
import { doubles, fromLines } from "../series.ts";
import { aligned, rowValueOf, varying } from "../varying.ts";

/** The solver's step, as a share of the time that the faster of beta and gamma takes to act. */
const RESOLUTION = 0.02;
const MAX_SOLVER_STEPS = 2 ** 26;
/** Past this, exp(gamma * tau) leaves float64. */
const MAX_DECAY = 500;
/** A series that is at its clamp for this many steps on end has done more than touch it. */
const STUCK = 16;

/** Multiplying is several times quicker than `pow`. */
function raised(x: Sym, n: number): Sym {
  if (!Number.isInteger(n) || n > 64) return x.pow(n);
  if (n === 1) return x;
  const square = raised(x.mul(x), n >> 1);
  return n % 2 ? square.mul(x) : square;
}

export const mackeyGlass: GeneratorTarget = defineGenerator("sequence", "datagen.MackeyGlass", {
  doc: "dx/dt = beta * x(t - tau) / (1 + x(t - tau)^n) - gamma * x, chaotic by default",
  params: () => ({
    tau: positive.default(17).describe("the delay"),
    n: positive.default(10).describe("the steepness of the feedback"),
    beta: positive.default(0.2).describe("the rate of production"),
    gamma: positive.default(0.1).describe("the rate of decay"),
    dt: positive.default(1).describe("the time between steps"),
    burn_in: nonNegative.default(500).describe("the time of the first step"),
    initial: varying(positive).nullable().default(null)
      .describe("the value up to time 0; by default uniform from 0.5 to 1.3 in each series"),
    feature_size: featureSize(),
    solver_step: positive.nullable().default(null)
      .describe("the solver's longest step; by default 0.02 over the greater of beta and gamma"),
  }),
  check({ tau, gamma }): void {
    demand(gamma * tau <= MAX_DECAY, "tau", `times gamma must be at most ${MAX_DECAY}`);
  },
  build({ tau, n, beta, gamma, dt, burn_in, initial, feature_size, solver_step }, at): Sym {
    const [shape, start] = aligned(at, feature_size, [
      initial === null
        ? uniform(at.random, [1, ...feature_size], 0.8).add(0.5).cast("float64")
        : rowValueOf(at, initial),
    ]);
    at.require(start.gt(0), "initial", "must be greater than 0");
    const usual = tau * Math.max(beta, gamma) / RESOLUTION;
    const width = Math.ceil(solver_step === null ? usual : tau / solver_step);
    const h = tau / width;
    const endTime = burn_in + dt * (at.steps - 1);
    const delays = Math.ceil((endTime / h + 2) / width);
    const reason = `needs more than ${MAX_SOLVER_STEPS} solver steps; lower dt, burn_in or seq_len`;
    demand(delays * width <= MAX_SOLVER_STEPS, [], reason);

    // Over one delay the feedback is already known, so the rest is an integral: the trapezoid rule.
    const factors = new Float64Array(width + 1).map((_, k) => Math.exp(gamma * h * k));
    const growth = doubles(factors, [width + 1, 1]);
    const first = start.broadcastTo(shape.with(1, 1)).reshape([1, -1]);
    const lines = first.shape[1];
    const { outputs: [path] } = scan(
      [first.broadcastTo([width + 1, lines])],
      [iota(delays)],
      ([past]) => {
        const feedback = past.div(raised(past, n).add(1)).mul(growth.mul(beta * h / 2));
        const areas = feedback.slice(0, 0, -1).add(feedback.slice(0, 1));
        const next = concat([past.slice(0, -1), areas], 0).cumsum(0).div(growth);
        return { state: [next], outputs: [next.cast(at.float)] };
      },
    );

    // A delay's last point is also the next one's first, so a step lies between two of one delay.
    const places = new Float64Array(at.steps).map((_, step) => (burn_in + dt * step) / h);
    const points = new Int32Array(places).map((point) => point + Math.floor(point / width));
    const index = constant({ dtype: "int32", shape: [at.steps], data: points });
    const solution = path.reshape([-1, lines]);
    const [before, after] = [index, index.add(1)].map((x) => solution.take(x, 0).moveAxis(0, 1));
    const fraction = doubles(places.map((x) => x % 1), [1, at.steps]).cast(at.float);
    return fromLines(before.add(after.sub(before).mul(fraction)), shape);
  },
});

/** bool `[rows]`: whether a feature stays at `±ceiling` for `STUCK` steps, or half of a short row. */
function stuckRows(series: Sym, ceiling: number, at: Frame): Sym {
  const run = Math.min(STUCK, Math.ceil(at.steps / 2));
  if (run < 2 || sizeOf(series.shape) === 0) return full([at.rows], false);
  let stuck = series.abs().ge(ceiling);
  if (at.length) stuck = stuck.and(at.time(series.rank).lt(at.length.toRank(series.rank)));
  // Each pass doubles the steps that a flag speaks for.
  for (let covered = 1; covered < run; covered *= 2) {
    const shift = Math.min(covered, run - covered);
    stuck = stuck.slice(1, shift).and(stuck.slice(1, 0, -shift));
  }
  return stuck.cast("int32").reshape([at.rows, -1]).max(1).gt(0).squeeze(1);
}

export const narma: GeneratorTarget = defineGenerator("sequence", "datagen.NARMA", {
  doc: "y[t] = a * y[t-1] + b * y[t-1] * (y[t-1] + ... + y[t-order]) + c * u[t] * u[t-order+1] + d",
  params: () => ({
    order: count.max(1024).default(10).describe("the steps that it remembers"),
    coefficients: z.array(real).min(4).max(4).default([0.3, 0.05, 1.5, 0.1])
      .describe("a, b, c and d"),
    input: Sequence.nullable().default(null).describe("u; uniform from 0 to 0.5 by default"),
    limit: positive.nullable().default(1)
      .describe("the greatest magnitude, without which a few series run away to infinity"),
    tanh: flag.default(false).describe("passes each value through tanh, as is usual from order 20"),
    feature_size: featureSize(),
  }),
  build({ order, coefficients: [a, b, c, d], input, limit, ...params }, at): Sym {
    const [shape, given] = aligned(at, params.feature_size, [
      input
        ? at.of(input).filled(0).cast(at.float)
        : uniform(at.random, [at.steps, ...params.feature_size], 0.5).cast(at.float),
    ]);
    const u = given.broadcastTo(shape).moveAxis(1, 0).reshape([at.steps, -1]);
    const lines = u.shape[1];
    const earlier = concat([full([order - 1, lines], 0, at.float), u], 0).slice(0, 0, at.steps);
    const drive = u.mul(earlier).mul(c).add(d);
    const rest = full([order, lines], 0, at.float);
    const { outputs: [values] } = scan([rest], [drive], ([past], [push]) => {
      const gain = past.sum(0).mul(b).add(a);
      const latest = past.slice(0, -1);
      const sum = gain.mul(latest).add(push);
      const squashed = params.tanh ? tanh(sum) : sum;
      const y = limit === null ? squashed : squashed.clamp(-limit, limit);
      return { state: [concat([past.slice(0, 1), y], 0)], outputs: [y] };
    });
    const series = values.reshape([at.steps, ...shape.toSpliced(1, 1)]).moveAxis(0, 1);
    const ceiling = Math.min(limit ?? Infinity, params.tanh ? 1 : Infinity);
    if (ceiling < Infinity) {
      const reason =
        `NARMA runs away and sticks at its clamp of ±${ceiling} in {count} of the rows`;
      const remedy = params.tanh ? "scale down the input" : "set tanh: true";
      const hint = `${remedy}, or lower the coefficients: [0.2, 0.004, 1.5, 0.001] suits order 30`;
      at.tally(stuckRows(series, ceiling, at), "limit", reason, hint);
    }
    return series;
  },
});
