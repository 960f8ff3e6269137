/** The distributions of datagen's own: one sequence target each, whose parameters may vary. */
import type * as z from "zod";
import type { Sym } from "../../graph/mod.ts";
import { type Argument, type Law, REFUSALS } from "../../random/laws/law.ts";
import { COUNT_LAWS, SHAPED_LAWS } from "../../random/laws/shaped.ts";
import type { Params } from "../../registry/mod.ts";
import { asCounts, EXACT_IN_FLOAT32 } from "../counts/ranges.ts";
import { defineGenerator, type GeneratorTarget } from "../define.ts";
import { preciseValueOf } from "../formula/inline.ts";
import type { Frame } from "../frame.ts";
import { featureSize } from "../params.ts";
import { warnOfLostSpread } from "../precision.ts";
import { aligned, type Varying, varying } from "../varying.ts";
import { DOMAINS } from "./domains.ts";

type Values = Readonly<Record<string, Varying>>;

/** For those whose defaults give a simpler law: the exponential, the uniform or a coin. */
const EXAMPLES: Readonly<Record<string, Values>> = {
  Gamma: { shape: 2, scale: 3 },
  Beta: { alpha: 2, beta: 5 },
  Weibull: { shape: 1.5, scale: 10 },
  Binomial: { trials: 20, probability: 0.3 },
  NegativeBinomial: { mean: 10, dispersion: 0.5 },
};

function schemaOf({ domain, default: value }: Argument): z.ZodType {
  return varying(DOMAINS[domain].schema()).default(value!);
}

/** A value is missing where a parameter is. */
function drawn(law: Law<string>, given: Values, features: readonly number[], at: Frame): Sym {
  const generated = Object.entries(given)
    .flatMap(([key, x]) => typeof x === "number" ? [] : { key, x: preciseValueOf(at, x) });
  const [shape, ...tensors] = aligned(at, features, generated.map(({ x }) => x));
  const values = { ...given } as Record<string, number | Sym>;
  for (const [i, { key }] of generated.entries()) {
    const refusal = REFUSALS[law.arguments[key].domain];
    if (refusal) at.require(refusal.of(tensors[i]).not(), key, refusal.reason);
    values[key] = tensors[i].filled(1).cast(tensors[i].dtype === "float32" ? "float32" : "float64");
  }
  const place = law.place?.(values as Record<string, number>);
  if (place) warnOfLostSpread(at, place.key, values[place.key], place.spread);
  const made = law.sample(values, at.random, shape.slice(1)).broadcastTo(shape);
  return tensors.reduce((x, { mask }) => mask ? x.maskedWhere(mask) : x, made);
}

function target(
  name: string,
  law: Law<string>,
  finish: (x: Sym, at: Frame, given: Values) => Sym,
): GeneratorTarget {
  const schemas = (): Params =>
    Object.fromEntries(Object.entries(law.arguments).map(([key, x]) => [key, schemaOf(x)]));
  return defineGenerator("sequence", `datagen.${name}`, {
    doc: law.doc,
    example: EXAMPLES[name],
    params: (): Params => ({ ...schemas(), feature_size: featureSize() }),
    build({ feature_size, ...rest }, at): Sym {
      const given = rest as Values;
      return finish(drawn(law, given, feature_size as number[], at), at, given);
    },
  });
}

/** float32 would round the counts of very many trials, so those stay float64. */
function counts(x: Sym, at: Frame, { trials }: Values): Sym {
  return typeof trials === "number" && trials > EXACT_IN_FLOAT32 ? x : asCounts(at, x);
}

export const shaped: readonly GeneratorTarget[] = [
  ...Object.entries(SHAPED_LAWS).map(([name, law]) =>
    target(name, law, (x, at) => x.cast(at.float))
  ),
  ...Object.entries(COUNT_LAWS).map(([name, law]) => target(name, law, counts)),
];
