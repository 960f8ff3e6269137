/** Derives a distribution's targets: for sequences and tensors, with constant or generated parameters. */
import type * as z from "zod";
import { demand } from "../../errors.ts";
import type { Sym } from "../../graph/mod.ts";
import { type Argument, type Law, REFUSALS } from "../../random/laws/law.ts";
import type { Stream } from "../../random/mod.ts";
import type { Params, Parsed } from "../../registry/mod.ts";
import { formatShape, sameShape, type Shape } from "../../tensor/tensor.ts";
import { type Declaration, type GeneratorTarget, startorch } from "../define.ts";
import { withSharedFeatures } from "../formula/inline.ts";
import type { Frame } from "../frame.ts";
import { Sequence, shape, TensorGenerator } from "../params.ts";
import { DOMAINS } from "./domains.ts";
import { warnOfLostSpread } from "../precision.ts";

export type Form = "sequence" | "tensor";
export type Factories = Readonly<Record<string, Declaration<Form, Params>>>;

export const FORMS: readonly Form[] = ["sequence", "tensor"];

/** A draw whose parameters are all written in the config. */
export interface Draw<P extends Params> extends Omit<Declaration<Form, P>, "build"> {
  /** A sequence's `feature_size` where the config has none. */
  readonly features?: number | number[];
  sample(params: Parsed<P>, stream: Stream, shape: Shape): Sym;
}

export interface Distribution<Name extends string> extends Law<Name> {
  /** The `_init_` factories of the sequence form with generated parameters. */
  readonly factories?: Factories;
}

/** The declaration of `draw` for `form`. A sequence also takes `feature_size`. */
export function declared<P extends Params>(form: Form, draw: Draw<P>): Declaration<Form, Params> {
  const { features = 1, sample, ...declaration } = draw;
  const own = (): Params =>
    form === "tensor" ? {} : { feature_size: shape.prefault(features).describe("A step's shape") };
  return {
    ...declaration,
    params: () => ({ ...draw.params?.(), ...own() }),
    build: (params, at) => {
      const featureShape = (params.feature_size ?? []) as Shape;
      return sample(params as Parsed<P>, at.random, [...at.shape, ...featureShape]);
    },
  };
}

/** An example for the required parameters: ends that are in order, and anything else positive. */
function examples(
  parameters: readonly [string, Argument][],
  spell: (value: number) => unknown,
): Record<string, unknown> {
  return Object.fromEntries(parameters.map(([key, { atLeast }]) => [key, spell(atLeast ? 3 : 1)]));
}

function schemas(
  parameters: readonly [string, Argument][],
  schemaOf: (argument: Argument) => z.ZodType,
): Params {
  return Object.fromEntries(parameters.map(([key, argument]) => {
    const schema = schemaOf(argument);
    return [key, argument.doc ? schema.describe(argument.doc) : schema];
  }));
}

function constantForm(form: Form, distribution: Distribution<string>): Declaration<Form, Params> {
  const parameters = Object.entries(distribution.arguments);
  const declaration = declared(form, {
    doc: distribution.doc,
    params: () =>
      schemas(parameters, ({ domain, default: value }) => {
        const schema = DOMAINS[domain].schema();
        return value === undefined ? schema : schema.default(value);
      }) as Record<string, z.ZodType<number>>,
    example: examples(parameters.filter(([, x]) => x.default === undefined), Number),
    check(values): void {
      for (const [key, { atLeast }] of parameters) {
        if (atLeast) demandOrder(values, atLeast, key);
      }
    },
    sample: distribution.sample,
  });
  return {
    ...declaration,
    build(values, at): Sym {
      const place = distribution.place?.(values as Record<string, number>);
      if (place) warnOfLostSpread(at, place.key, values[place.key], place.spread);
      return declaration.build(values, at);
    },
  };
}

/** Refuses `values[high]` if it is below `values[low]`. */
export function demandOrder<Key extends string>(
  values: Readonly<Record<NoInfer<Key>, number>>,
  low: Key,
  high: Key,
): void {
  const reason = `must be at least ${low} (${values[low]}), got ${values[high]}`;
  demand(values[high] >= values[low], high, reason);
}

/** Refuses generated values of the wrong shape, out of their domain or out of order. */
function requireValid(
  parameters: readonly [string, Argument][],
  values: Readonly<Record<string, Sym>>,
  at: Frame,
): void {
  const [[first]] = parameters;
  const rowShape = (key: string): string => formatShape(values[key].shape.slice(1));
  for (const [key, { domain, generated = domain, atLeast }] of parameters) {
    const x = values[key];
    const refusal = REFUSALS[generated];
    demand(
      sameShape(x.shape, values[first].shape),
      key,
      `gives rows of shape ${rowShape(key)}, but ${first} gives ${rowShape(first)}`,
    );
    if (refusal) at.require(refusal.of(x).not(), key, refusal.reason);
    if (atLeast) {
      at.require(x.lt(values[atLeast]).not(), key, `must give values of at least ${atLeast}`);
    }
  }
}

function generatedForm(form: Form, distribution: Distribution<string>): Declaration<Form, Params> {
  const parameters = Object.entries(distribution.arguments);
  const declaration: Declaration<Form, Record<string, typeof Sequence>> = {
    doc: `${distribution.doc}, with generated parameters`,
    params: () =>
      schemas(parameters, () => form === "sequence" ? Sequence : TensorGenerator) as Record<
        string,
        typeof Sequence
      >,
    example: examples(parameters, (low) => (
      { _target_: `startorch.${form}.RandUniform`, low, high: low + 1 }
    )),
    build(generators, at): Sym {
      const given = parameters.map(([key]) => generators[key]);
      const traced = withSharedFeatures(given.map((generator) => at.of(generator)), given);
      const values = Object.fromEntries(parameters.map(([key], i) => [key, traced[i]]));
      requireValid(parameters, values, at);
      const [first] = Object.values(values);
      // A parameter that is float64 in any run makes the draw take more bits, in this run too.
      const isAlwaysWide = ([key]: [string, Argument]): boolean =>
        at.trial("float32").of(generators[key]).dtype === "float64";
      const stream = at.random.widenedIf(at.float === "float64" && !parameters.some(isAlwaysWide));
      return distribution.sample(values, stream, first.shape.slice(1));
    },
  };
  return declaration;
}

/** `NAME` and `RandNAME` of startorch's `module`, for sequences and for tensors. */
export function distribution<Name extends string>(
  module: string,
  name: string,
  definition: Distribution<Name>,
): GeneratorTarget[] {
  return FORMS.flatMap((form) => {
    const define = startorch(form, module);
    const factories = form === "sequence" ? definition.factories : undefined;
    return [
      define(name, { ...generatedForm(form, definition), factories }),
      define(`Rand${name}`, constantForm(form, definition)),
    ];
  });
}
