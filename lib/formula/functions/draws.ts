/** Draws from distributions. Each call is a draw of its own. */
import { knownValue, lift, type Sym } from "../../graph/mod.ts";
import { LAWS } from "../../random/laws/continuous.ts";
import { type Law, REFUSALS } from "../../random/laws/law.ts";
import { COUNT_LAWS, SHAPED_LAWS } from "../../random/laws/shaped.ts";
import * as random from "../../random/mod.ts";
import { isFloat } from "../../tensor/dtype.ts";
import type { Shape } from "../../tensor/tensor.ts";
import { type Call, define, type FormulaFunction } from "../call.ts";
import { fault } from "../parse.ts";
import { aligned, chosen, featuresOf, isConstant, moved, type Value } from "../value.ts";

type Sampler = (stream: random.Stream, shape: Shape) => Sym;

/** The arguments of a draw at one rank, floats as the run's. `per_series` takes their first step. */
function parametersOf({ at }: Call, values: readonly Value[]): Sym[] {
  return aligned(values.map((value) => {
    const { sym } = at.once ? moved(value, (x) => x.slice(1, 0, 1)) : value;
    return isFloat(sym.dtype) && !isConstant(value) ? sym.cast(at.float) : sym;
  }));
}

/** A constant as a number, which samplers have faster ways for. */
function given(x: Sym, { at }: Call): random.Parameter {
  const known = x.rank === 0 ? knownValue(x) : undefined;
  return known ?? x.filled(1).cast(at.float);
}

/** What `sample` gives for each row, step and feature. It is missing where a parameter is. */
function drawn({ at, expression }: Call, parameters: readonly Sym[], sample: Sampler): Value {
  const stream = at.streamOf(expression);
  const shape = [at.once || at.stepping ? 1 : at.host.steps, ...featuresOf(parameters)];
  const made = sample(stream, shape);
  const sym = parameters.reduce((x, { mask }) => mask ? x.maskedWhere(mask) : x, made);
  return { sym, steady: at.once };
}

function signatureOf(example: string, law: Law<string>): string {
  const entries = Object.entries(law.arguments);
  const written = entries.map(([key, x]) => x.default === undefined ? key : `${key}=${x.default}`);
  const [name] = example.split("(");
  return `${name}(${written.join(", ")})`;
}

/** A distribution of the catalogue. `mayBeZero` is a spread that a formula may turn off. */
function ofLaw(example: string, law: Law<string>, mayBeZero?: string): FormulaFunction {
  const entries = Object.entries(law.arguments);
  return define(signatureOf(example, law), law.doc, example, (call) => {
    const parameters = parametersOf(call, entries.map(([key]) => call.value(key)));
    const byName = new Map(entries.map(([key], i) => [key, parameters[i]]));
    for (const [key, { domain, generated = domain, atLeast }] of entries) {
      const x = byName.get(key)!;
      const refusal = REFUSALS[key === mayBeZero ? "nonNegative" : generated];
      if (refusal) call.require(refusal.of(x).not(), key, refusal.reason);
      if (!atLeast) continue;
      const [low, high] = [byName.get(atLeast)!, x].map((end) => end.cast(call.at.float));
      call.require(high.lt(low).not(), key, `must be at least ${atLeast}`);
    }
    const values = Object.fromEntries([...byName].map(([key, x]) => [key, given(x, call)]));
    const isFixed = Object.values(values).every((x) => typeof x === "number");
    const place = isFixed ? law.place?.(values as Record<string, number>) : undefined;
    if (place) call.at.host.warnOfLostSpread(values[place.key], place.spread);
    return drawn(call, parameters, (...draw) => law.sample(values, ...draw));
  });
}

/** Past this, a count might not fit in 64 bits. */
const MOST_RATE = 1e18;

/** `ofLaw`, as integers. A number of trials goes as float64, which keeps its digits. */
function ofCounts(example: string, law: Law<string>): FormulaFunction {
  const entries = Object.entries(law.arguments);
  return define(signatureOf(example, law), law.doc, example, (call) => {
    const parameters = parametersOf(call, entries.map(([key]) => call.value(key)));
    const values = entries.map(([key, { domain }], i) => {
      const x = parameters[i].cast("float64");
      const refusal = REFUSALS[domain]!;
      call.require(refusal.of(x).not(), key, refusal.reason);
      call.require(x.le(MOST_RATE), key, "must be a number up to 1e18");
      return [key, domain === "whole" && x.rank > 0 ? x.filled(1) : given(parameters[i], call)];
    });
    return drawn(call, parameters, (...draw) => {
      const counts = law.sample(Object.fromEntries(values), ...draw);
      return counts.minimum(MOST_RATE).cast("int64").within(0, Infinity);
    });
  });
}

function poisson(call: Call): Value {
  const [rate] = parametersOf(call, [call.value("rate")]);
  call.require(rate.ge(0).and(rate.le(MOST_RATE)), "rate", "must be from 0 to 1e18");
  return drawn(call, [rate], (...draw) => {
    const counts = random.poisson(...draw, given(rate, call));
    return counts.cast("int64").within(0, Infinity);
  });
}

function bernoulli(call: Call): Value {
  const [p] = parametersOf(call, [call.value("p")]);
  call.require(p.ge(0).and(p.le(1)), "p", "must be from 0 to 1");
  // The uniform is fine near 0, so that a rare event has its own chance and not 2^-24.
  return drawn(call, [p], (...draw) => {
    return random.positiveUniform(...draw).le(given(p, call)).cast("int64");
  });
}

function randint(call: Call): Value {
  const names = call.args.has("high") ? ["low", "high"] : ["low"];
  const ends = parametersOf(call, names.map((name) => call.value(name)));
  const whole = ends.map((x) => x.ceil().cast("int64"));
  const [low, high] = whole.length === 2 ? whole : [lift(0, "int64"), whole[0]];
  call.require(high.gt(low), "high", "must be greater than low");
  const [first, end] = [low, high].map((x) => x.rank === 0 ? knownValue(x) : undefined);
  const isFixed = Number.isSafeInteger(first) && Number.isSafeInteger(end) && end! > first!;
  return drawn(call, ends, (...draw) => {
    if (isFixed) return random.integers(...draw, first!, end!);
    return random.integers(...draw, low.unmasked(), high.unmasked());
  });
}

/** int64: a place among `count`, drawn in proportion to the call's weights. */
function drawnPlace(call: Call, count: number): Value {
  if (!call.args.has("weights")) {
    return drawn(call, [], (...draw) => random.integers(...draw, 0, count));
  }
  const weights = parametersOf(call, call.list("weights")).map((x) => x.cast("float64"));
  if (weights.length !== count) {
    throw fault(call.args.get("weights")!, `choice(): weights must have ${count} items`);
  }
  const ends = [weights[0]];
  for (const weight of weights.slice(1)) ends.push(ends.at(-1)!.add(weight));
  const total = ends.pop()!;
  const ok = weights.reduce((all, weight) => all.and(weight.ge(0)), total.gt(0));
  call.require(ok, "weights", "must not be negative, nor all 0");
  return drawn(call, weights, (...draw) => {
    const share = random.uniform64(...draw).mul(total);
    return ends.reduce((place, end) => place.add(share.ge(end)), share.lt(0).cast("int64"));
  });
}

function choice(call: Call): Value {
  const values = call.list("values");
  const place = drawnPlace(call, values.length);
  return values.reduce((earlier, value, i) => {
    return chosen({ ...place, sym: place.sym.eq(i) }, value, earlier, call.at.float);
  });
}

export const DRAWS: readonly FormulaFunction[] = [
  ofLaw("normal(0, 0.1)", LAWS.Normal, "std"),
  ofLaw("uniform(-1, 1)", LAWS.Uniform),
  ofLaw("lognormal(3, 0.5)", LAWS.LogNormal, "std"),
  ofLaw("loguniform(0.01, 100)", LAWS.LogUniform),
  ofLaw("asinhuniform(-100, 100)", LAWS.AsinhUniform),
  ofLaw("exponential(0.5)", LAWS.Exponential),
  ofLaw("cauchy(0, 0.1)", LAWS.Cauchy, "scale"),
  ofLaw("halfnormal(2)", LAWS.HalfNormal, "std"),
  ofLaw("halfcauchy(2)", LAWS.HalfCauchy, "scale"),
  ofLaw("truncnormal(5, 2, 0, 10)", LAWS.TruncNormal),
  ofLaw("trunclognormal(0, 1, 0.5, 4)", LAWS.TruncLogNormal),
  ofLaw("truncexponential(0.5, 4)", LAWS.TruncExponential),
  ofLaw("trunccauchy(0, 1, -5, 5)", LAWS.TruncCauchy),
  ofLaw("trunchalfnormal(1, 2)", LAWS.TruncHalfNormal),
  ofLaw("trunchalfcauchy(1, 10)", LAWS.TruncHalfCauchy),
  ofLaw("gamma(2, 0.5)", SHAPED_LAWS.Gamma),
  ofLaw("beta(2, 5)", SHAPED_LAWS.Beta),
  ofLaw("student_t(3)", SHAPED_LAWS.StudentT, "scale"),
  ofLaw("laplace(0, 0.1)", SHAPED_LAWS.Laplace, "scale"),
  ofLaw("weibull(1.5, 10)", SHAPED_LAWS.Weibull),
  ofLaw("pareto(3)", SHAPED_LAWS.Pareto),
  ofLaw("alpha_stable(1.7, 0.5)", SHAPED_LAWS.AlphaStable, "scale"),
  ofCounts("binomial(20, 0.3)", COUNT_LAWS.Binomial),
  ofCounts("negative_binomial(10, 0.5)", COUNT_LAWS.NegativeBinomial),
  define("poisson(rate=1)", "Integer counts with mean rate", "poisson(3 + t)", poisson),
  define("bernoulli(p=0.5)", "1 with the chance p, and else 0", "bernoulli(0.3)", bernoulli),
  define(
    "randint(low, high=None)",
    "Uniform integers in [low, high); with one argument, from 0 to below it",
    "randint(1, 7)",
    randint,
  ),
  define(
    "choice(values, weights=None)",
    "One of a list of values, in proportion to a list of weights",
    "choice([1, 5, 10], [6, 3, 1])",
    choice,
  ),
];
