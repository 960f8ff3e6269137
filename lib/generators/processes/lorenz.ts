/** Lorenz's chaotic model of convection, solved by the classical Runge-Kutta method. */
import * as z from "zod";
import { demand } from "../../errors.ts";
import { bounds, concat, full, iota, loop, matmul, scan, type Sym } from "../../graph/mod.ts";
import { uniform } from "../../random/mod.ts";
import { defineGenerator, type GeneratorTarget } from "../define.ts";
import { nonNegative, positive } from "../params.ts";
import { table } from "../series.ts";
import { varying } from "../varying.ts";
import { matrixOf } from "./matrices.ts";

const VARIABLES = ["x", "y", "z"] as const;
/** The solver's longest step, and that step times the system's fastest rate. */
const MAX_STEP = 0.01;
const RESOLUTION = 0.25;
const MAX_SOLVER_STEPS = 2 ** 26;
/** What is assumed of drawn constants that have no bound. */
const USUAL_MOST = { sigma: 20, rho: 60, beta: 8 };

/** The rate of change of states `[3, rows]`. The constants are `[1, rows]`. */
function flow(sigma: Sym, rho: Sym, beta: Sym): (state: Sym) => Sym {
  const constant = (value: number): Sym => full(sigma.shape, value, sigma.dtype);
  const decay = concat([sigma, constant(1), beta], 0);
  const offset = concat([sigma, rho, constant(0)], 0);
  const picks = (...entries: number[]): Sym => table(entries, [3, 3]).cast(sigma.dtype);
  const left = picks(0, 1, 0, 1, 0, 0, 1, 0, 0);
  const right = picks(0, 0, 0, 0, 0, -1, 0, 1, 0);
  // (y, x, x) * (sigma, rho - z, y) - (sigma, 1, beta) * (x, y, z): few ops, as each costs alike.
  return (state) => matmul(left, state).mul(matmul(right, state).add(offset)).sub(state.mul(decay));
}

/** `state` after `time`, in steps of at most `longest`. */
function solved(rate: (state: Sym) => Sym, state: Sym, time: number, longest: number): Sym {
  const steps = Math.ceil(time / longest - 1e-9);
  const h = time / Math.max(1, steps);
  const step = (x: Sym): Sym => {
    const first = rate(x);
    const second = rate(x.add(first.mul(h / 2)));
    const third = rate(x.add(second.mul(h / 2)));
    const fourth = rate(x.add(third.mul(h)));
    return x.add(second.add(third).mul(2).add(first).add(fourth).mul(h / 6));
  };
  return steps <= 1 ? step(state) : loop(steps, [state], ([x]) => ({ state: [step(x)] }))[0];
}

export const lorenz: GeneratorTarget = defineGenerator("sequence", "datagen.Lorenz", {
  doc: "x' = sigma * (y - x), y' = x * (rho - z) - y, z' = x * y - beta * z, chaotic by default",
  params: () => ({
    sigma: varying(positive).default(10),
    rho: varying(positive).default(28),
    beta: varying(positive).default(8 / 3),
    dt: positive.default(0.01).describe("the time between steps"),
    burn_in: nonNegative.nullable().default(null)
      .describe("the time of the first step; by default 20, or 0 with `initial`"),
    initial: z.array(varying()).min(3).max(3).nullable().default(null)
      .describe("x, y and z at time 0; by default drawn for each row"),
    variables: z.array(z.enum(VARIABLES)).min(1).default([...VARIABLES]).describe("the features"),
  }),
  example: { dt: 0.05, burn_in: 1 },
  build({ dt, burn_in, initial, variables, ...params }, at): Sym {
    const most = { ...USUAL_MOST };
    const [sigma, rho, beta] = (["sigma", "rho", "beta"] as const).map((key) => {
      const value = matrixOf(at, [[params[key]]], key);
      at.require(value.gt(0), key, "must be greater than 0");
      const [, high] = bounds(value);
      if (high < 1e4 || typeof params[key] === "number") most[key] = high;
      return value.cast(at.float).reshape([1, -1]).broadcastTo([1, at.rows]);
    });
    const fastest = Math.max(most.sigma + most.beta, 1.4 * Math.sqrt(most.sigma * most.rho));
    const longest = Math.min(MAX_STEP, RESOLUTION / fastest);
    const burn = burn_in ?? (initial ? 0 : 20);
    const reason = `needs more than ${MAX_SOLVER_STEPS} solver steps; lower dt, burn_in or seq_len`;
    demand((burn + dt * at.steps) / longest <= MAX_SOLVER_STEPS, [], reason);

    const given = initial
      ? matrixOf(at, [initial], "initial").squeeze(1)
      : uniform(at.random, [3], 20).add(table([-10, -10, 15], [3]));
    const start = given.cast(at.float).broadcastTo([at.rows, 3]).moveAxis(0, 1);
    const rate = flow(sigma, rho, beta);
    const shown = table(variables.map((name) => VARIABLES.indexOf(name)), [variables.length]);
    const { state: [last], outputs: [path] } = scan(
      [solved(rate, start, burn, longest)],
      [iota(at.steps)],
      ([state]) => ({ state: [solved(rate, state, dt, longest)], outputs: [state.take(shown, 0)] }),
    );
    const isFinite = last.abs().lt(Infinity).moveAxis(0, 1);
    at.require(isFinite, [], "overflows: lower `initial`, or draw the constants between bounds");
    return path.moveAxis(2, 0);
  },
});
