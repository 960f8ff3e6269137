/** Series that switch from one generator to another as they go. */
import * as z from "zod";
import { demand } from "../../errors.ts";
import { concat, full, type Sym } from "../../graph/mod.ts";
import { linearRecurrence } from "../../ops/recurrence.ts";
import { integers, markovStates, uniform, uniform64 } from "../../random/mod.ts";
import type { Parsed } from "../../registry/mod.ts";
import { defineGenerator, type GeneratorTarget } from "../define.ts";
import type { Frame } from "../frame.ts";
import type { Generator } from "../generator.ts";
import { fraction, natural, nonNegative, Sequence } from "../params.ts";
import { doubles } from "../series.ts";
import { aligned, rowIntegerOf, type Varying, varying } from "../varying.ts";

type Schemas = {
  generators: z.ZodType<Generator<"sequence">[]>;
  probability: z.ZodType<number | null>;
  transition: z.ZodType<number[][] | null>;
  changepoints: z.ZodType<Varying[] | null>;
  initial: z.ZodType<number | null>;
};
type Regimes = Parsed<Schemas>;

const USUAL_PROBABILITY = 0.02;

function params(): Schemas {
  return {
    generators: z.array(Sequence).min(2).describe("one for each regime"),
    probability: fraction.nullable().default(null).describe(
      `the chance at each step of moving to one of the other regimes; ${USUAL_PROBABILITY} by default`,
    ),
    transition: z.array(z.array(nonNegative)).nullable().default(null)
      .describe("instead, a matrix whose row i weighs the regimes that may follow regime i"),
    changepoints: z.array(varying(natural)).nullable().default(null)
      .describe("instead, the steps at which the next regime in the list takes over"),
    initial: natural.nullable().default(null)
      .describe("the first regime; by default 0 with changepoints, and otherwise random"),
  };
}

function check({ generators: { length }, initial, ...rules }: Regimes): void {
  const [first, second] = Object.entries(rules).filter(([, rule]) => rule !== null);
  demand(!second, second?.[0], `cannot be given together with ${first?.[0]}`);
  demand((initial ?? 0) < length, "initial", `must be from 0 to ${length - 1}`);
  if (!rules.transition) return;
  const square = [rules.transition, ...rules.transition].every((list) => list.length === length);
  demand(square, "transition", `must be ${length} by ${length}, a row and a column a generator`);
  const dead = rules.transition.findIndex((row) => !row.some(Boolean));
  demand(dead < 0, ["transition", dead], "must have a weight above 0");
}

/** Integers `[rows, steps]`, from the first states `[rows, 1]`. */
function markovChain(at: Frame, transition: readonly number[][], first: Sym): Sym {
  const { length } = transition;
  const weights = doubles(Float64Array.from(transition.flat()), [length, length]);
  const draws = uniform64(at.random.split("switch"), [at.steps]);
  return markovStates(weights, first.squeeze(1), draws, at.steps);
}

/** `[rows, steps]`: whole numbers, in whichever dtype is quickest. */
function regimesOf(
  { generators, probability, transition, changepoints, initial }: Regimes,
  at: Frame,
): Sym {
  const { length } = generators;
  const first = initial === null && !changepoints
    ? integers(at.random.split("initial"), [1], 0, length)
    : full([at.rows, 1], BigInt(initial ?? 0));
  if (transition) return markovChain(at, transition, first);
  if (changepoints) {
    const passed = changepoints.map((point) => at.time().ge(rowIntegerOf(at, point).toRank(2)));
    return passed.reduce((sum, one) => sum.add(one), first).fmod(length);
  }
  const later = [at.steps - 1];
  const moves = uniform(at.random.split("switch"), later);
  const jumps = integers(at.random.split("jump"), later, 1, length);
  const switches = moves.lt(probability ?? USUAL_PROBABILITY);
  // Floats hold these whole numbers exactly, and are several times as quick as integers.
  const float = at.steps * length < 2 ** 22 ? "float32" : "float64";
  const changes = switches.cast(float).mul(jumps.cast(float));
  const total = linearRecurrence(concat([first.cast(float), changes], 1), [1]);
  const regime = total.sub(total.div(length).floor().mul(length));
  return regime.within(0, length - 1);
}

function switching(regimes: Regimes, at: Frame): { value: Sym; regime: Sym } {
  const [shape, ...series] = aligned(at, [], regimes.generators.map((child) => at.of(child)));
  const regime = regimesOf(regimes, at).toRank(shape.length);
  const value = series.reduce((others, x, i) => regime.eq(i).where(x, others)).broadcastTo(shape);
  return { value, regime: regime.cast("int64").broadcastTo(regime.shape.with(1, at.steps)) };
}

const EXAMPLE = { generators: ["normal(0, 0.2)", "normal(3, 1)"], probability: 0.1 };

export const regimeSwitch: GeneratorTarget = defineGenerator("sequence", "datagen.RegimeSwitch", {
  doc: "At each step, the value of whichever of `generators` is the regime in force",
  example: EXAMPLE,
  params,
  check,
  build: (regimes, at) => switching(regimes, at).value,
});

export const regimes: GeneratorTarget = defineGenerator("timeseries", "datagen.Regimes", {
  doc: "RegimeSwitch with labels, as the fields `value` and `regime`",
  example: EXAMPLE,
  params,
  check,
  build: (regimes, at) => new Map(Object.entries(switching(regimes, at))),
});
