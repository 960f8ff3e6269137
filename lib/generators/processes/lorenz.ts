/** Lorenz's chaotic model of convection, solved by a Runge-Kutta method. */
import * as z from "zod";
import { demand } from "../../errors.ts";
import { bounds, concat, iota, loop, scan, type Sym } from "../../graph/mod.ts";
import { rungeKuttaStep, type Term } from "../../ops/runge_kutta.ts";
import { uniform } from "../../random/mod.ts";
import { defineGenerator, type GeneratorTarget } from "../define.ts";
import { nonNegative, positive } from "../params.ts";
import { table } from "../series.ts";
import { type Varying, varying } from "../varying.ts";
import { matrixOf } from "./matrices.ts";

const VARIABLES = ["x", "y", "z"] as const;
const CONSTANTS = ["sigma", "rho", "beta"] as const;
/** The solver's longest step, and that step times the system's fastest rate. */
const MAX_STEP = 0.04;
const RESOLUTION = 1;
const MAX_SOLVER_STEPS = 2 ** 26;
/** What is assumed of drawn constants that have no bound. */
const USUAL_MOST = { sigma: 20, rho: 60, beta: 8 };

function isDrawn(constant: Varying): boolean {
  return typeof constant !== "number";
}

/** The equations. Constants that are drawn follow x, y and z, as variables that never change. */
function equations(constants: readonly Varying[]): Term[] {
  const [x, y, z] = VARIABLES.keys();
  const [sigma, rho, beta] = constants.keys();
  const times = (which: number, variable: number, of: number, sign: number): Term => {
    const value = constants[which];
    if (typeof value === "number") return { of, weight: sign * value, factors: [variable] };
    const place = VARIABLES.length + constants.slice(0, which).filter(isDrawn).length;
    return { of, weight: sign, factors: [variable, place] };
  };
  return [
    times(sigma, y, x, 1),
    times(sigma, x, x, -1),
    times(rho, x, y, 1),
    { of: y, weight: -1, factors: [x, z] },
    { of: y, weight: -1, factors: [y] },
    { of: z, weight: 1, factors: [x, y] },
    times(beta, z, z, -1),
  ];
}

/** `state` after `time`, in steps of at most `longest`. */
function solved(terms: readonly Term[], state: Sym, time: number, longest: number): Sym {
  const steps = Math.ceil(time / longest - 1e-9);
  const step = (x: Sym): Sym => rungeKuttaStep(terms, x, time / Math.max(1, steps));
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
    const drawn = CONSTANTS.flatMap((key) => {
      const value = matrixOf(at, [[params[key]]], key);
      at.require(value.gt(0), key, "must be greater than 0");
      const [, high] = bounds(value);
      if (high < 1e4 || !isDrawn(params[key])) most[key] = high;
      if (!isDrawn(params[key])) return [];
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
    const terms = equations(CONSTANTS.map((key) => params[key]));
    const shown = table(variables.map((name) => VARIABLES.indexOf(name)), [variables.length]);
    const { state: [last], outputs: [path] } = scan(
      [solved(terms, concat([start, ...drawn], 0), burn, longest)],
      [iota(at.steps)],
      ([state]) => ({
        state: [solved(terms, state, dt, longest)],
        outputs: [state.take(shown, 0)],
      }),
    );
    const isFinite = last.abs().lt(Infinity).moveAxis(0, 1);
    at.require(isFinite, [], "overflows: lower `initial`, or draw the constants between bounds");
    return path.moveAxis(2, 0);
  },
});
