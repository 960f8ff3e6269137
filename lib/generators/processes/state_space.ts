/** Linear models of several variables. */
import * as z from "zod";
import { demand } from "../../errors.ts";
import { concat, full, matmul, type Sym } from "../../graph/mod.ts";
import { adjoined, identity, type LinearSystem, linearSystem } from "../../ops/linear_system.ts";
import { normal } from "../../random/mod.ts";
import { sizeOf } from "../../tensor/tensor.ts";
import { defineGenerator, type GeneratorTarget } from "../define.ts";
import type { Frame } from "../frame.ts";
import { nonNegative } from "../params.ts";
import { valueOf, type Varying, varying } from "../varying.ts";
import {
  covarianceFactor,
  demandShape,
  factorOf,
  matrix,
  matrixOf,
  MAX_STATES,
  settledCovariance,
  transposed,
} from "./matrices.ts";
import { givenShocks, type Noise, noiseParameter } from "./shocks.ts";

function covariance(usual: number, whose: string): z.ZodType<Varying | Varying[][]> {
  return z.union([varying(nonNegative), matrix()], "expected a matrix, or a variance of at least 0")
    .default(usual).describe(`of ${whose}: a matrix, or one variance for independent ones`);
}

function means(): z.ZodType<Varying | Varying[]> {
  return z.union([varying(), z.array(varying()).min(1)], "expected a number, a generator or a list")
    .default(0).describe("one for all features, or a list");
}

/** `x`, the value of `key`, as `[rows, steps, features]`. It has 1 feature or `wanted`. */
function flattened(x: Sym, key: string, wanted: number): Sym {
  const features = sizeOf(x.shape.slice(2));
  const reason = `must have 1 feature or ${wanted}, not ${features}`;
  demand(features === 1 || features === wanted, key, reason);
  return x.reshape([...x.shape.slice(0, 2), features]);
}

function withMean(y: Sym, mean: Varying | Varying[], at: Frame): Sym {
  if (mean === 0) return y;
  const [, , features] = y.shape;
  const each = [mean].flat().map((x) => flattened(valueOf(at, x), "mean", features));
  const level = concat(each.map((x) => x.broadcastTo(y.shape.with(2, x.shape[2]))), 2);
  return y.add(flattened(level, "mean", features).cast(at.float));
}

/** `[rows, steps, count]`: the features of `noise`, or a fresh draw of its only one for each. */
function shocksOf(at: Frame, noise: Noise, count: number): Sym {
  if (!noise) return normal(at.random, [at.steps, count]).cast(at.float);
  const draw = (frame: Frame): Sym => flattened(givenShocks(frame, noise)[0], "noise", count);
  const first = draw(at);
  const others = Array.from({ length: count - first.shape[2] }, (_, i) => draw(at.fork(i)));
  return concat([first, ...others], 2).cast(at.float).broadcastTo([at.rows, at.steps, count]);
}

/** float64 `[rows, 1, states]`: a normal state of mean 0 whose covariance has this `factor`. */
function drawnState(factor: Sym, at: Frame): Sym {
  return matmul(normal(at.random.split("start"), [1, factor.shape[1]]).cast("float64"), factor);
}

/** A state from the stationary law, or 0 where there is none. `key` is refused if it explodes. */
export function stationaryState({ move, push }: LinearSystem, key: string, at: Frame): Sym {
  return drawnState(factorOf(settledCovariance(move, push, key, at)), at);
}

/**
 * The system of y[t] = Σ lags[i] · y[t-1-i] + factorᵀ · e[t], whose state is the latest values. All
 * are float64 `[rows, size, size]`, or have 1 for the rows.
 */
export function varSystem(lags: readonly Sym[], factor: Sym): LinearSystem {
  const [, size] = factor.shape;
  const older = (lags.length - 1) * size;
  const read = adjoined(lags.map(transposed), 1);
  return {
    move: adjoined([read, identity(older + size).slice(2, 0, older)], 2),
    push: adjoined([factor, full([1, size, older], 0, "float64")], 2),
    read,
    pass: factor,
  };
}

export const vectorAutoregression: GeneratorTarget = defineGenerator("sequence", "datagen.VAR", {
  doc:
    "mean + y, where y[t] = Σ coefficients[i] · y[t-1-i] + e[t], with a feature for each variable",
  params: () => ({
    coefficients: z.array(matrix()).min(1)
      .describe("a matrix for each lag, whose row i weighs what variable i follows"),
    covariance: covariance(1, "the shocks e"),
    mean: means(),
    noise: noiseParameter("the shocks before they are mixed, of variance 1"),
  }),
  example: { coefficients: [[[0.5, 0.2], [-0.3, 0.4]]] },
  check({ coefficients }): void {
    const size = coefficients[0].length;
    coefficients.forEach((lag, i) => demandShape(lag, ["coefficients", i], size, size));
    const reason = `must have at most ${MAX_STATES} lags times variables`;
    demand(coefficients.length * size <= MAX_STATES, "coefficients", reason);
  },
  build({ coefficients, covariance, mean, noise }, at): Sym {
    const size = coefficients[0].length;
    const lags = coefficients.map((lag, i) => matrixOf(at, lag, ["coefficients", i]));
    const system = varSystem(lags, covarianceFactor(at, covariance, "covariance", size));
    const start = stationaryState(system, "coefficients", at);
    return withMean(linearSystem(shocksOf(at, noise, size), system, start), mean, at);
  },
});

export const stateSpace: GeneratorTarget = defineGenerator("sequence", "datagen.StateSpace", {
  doc: "mean + observation · x[t] + v[t], where x[t+1] = transition · x[t] + w[t]",
  params: () => ({
    transition: matrix().default([[1]]).describe("by default that of a local level"),
    observation: matrix().nullable().default(null)
      .describe("a row for each feature; by default the first state alone"),
    state_covariance: covariance(1, "the shocks w"),
    observation_covariance: covariance(1, "the errors v"),
    initial: z.array(varying()).min(1).nullable().default(null)
      .describe("the mean of x[0]; by default x[0] is stationary, or 0 with a unit root"),
    initial_covariance: covariance(0, "x[0]'s parts around that"),
    mean: means(),
    noise: noiseParameter("w and then v before they are mixed, of variance 1"),
  }),
  check({ transition, observation, initial }): void {
    const states = transition.length;
    demandShape(transition, "transition", states, states);
    if (observation) demandShape(observation, "observation", observation.length, states);
    demand(!initial || initial.length === states, "initial", `must have ${states} values`);
  },
  build({ transition, observation, initial, mean, noise, ...params }, at): Sym {
    const states = transition.length;
    const features = observation?.length ?? 1;
    const factor = (key: keyof typeof params, size: number): Sym =>
      covarianceFactor(at, params[key], key, size);
    const zeros = (height: number, width: number): Sym => full([1, height, width], 0, "float64");
    const system = {
      move: transposed(matrixOf(at, transition, "transition")),
      push: adjoined([factor("state_covariance", states), zeros(features, states)], 1),
      read: observation
        ? transposed(matrixOf(at, observation, "observation"))
        : identity(states).slice(2, 0, 1),
      pass: adjoined([zeros(states, features), factor("observation_covariance", features)], 1),
    };
    const settled = stationaryState(system, "transition", at);
    const spread = drawnState(factor("initial_covariance", states), at.fork("initial"));
    const start = spread.add(initial ? matrixOf(at, [initial], "initial") : settled);
    return withMean(linearSystem(shocksOf(at, noise, states + features), system, start), mean, at);
  },
});
