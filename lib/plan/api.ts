/** Generators and their rows, for programs. */
import { InputError } from "../errors.ts";
import type { Generator } from "../generators/generator.ts";
import { type Kind, SOURCE_KINDS } from "../generators/kinds.ts";
import { slot } from "../generators/params.ts";
import { checkedOptions } from "../options.ts";
import { instantiate as build, mappingOf, parseValue, type Registry } from "../registry/mod.ts";
import type { Tensor } from "../tensor/tensor.ts";
import { formatWarning } from "../warnings.ts";
import { readSettings } from "./keys/settings.ts";
import { defaultRegistry } from "./registry.ts";
import { type Sample, sample } from "./sample.ts";

/** Says where `_target_` names are looked up. */
export interface WithRegistry {
  /** By default, the one that plugins add to. */
  readonly registry?: Registry;
}

/** Builds every `_target_` in `config`. `params` add to those of the top one, or replace them. */
export function instantiate(
  config: unknown,
  options?: WithRegistry & { readonly params?: object },
): unknown {
  const { params, registry = defaultRegistry } = checkedOptions(options, "params", "registry");
  return build(registry, config, { params });
}

/** The run keys that decide values, in camelCase. */
export interface GenerateOptions extends WithRegistry {
  /** The rows of a batch; 1 by default. */
  readonly batchSize?: number;
  /** How many batches to make; 1 by default. */
  readonly numBatches?: number;
  /** The steps of a row, for sequences and time series. */
  readonly seqLen?: number;
  /** The steps of a period, for periodic generators. */
  readonly period?: number;
  /** The shape of a batch, for tensor generators. */
  readonly size?: readonly number[];
  /** The states of a transition matrix. */
  readonly n?: number;
  /** Up to 64 bits; 0 by default. */
  readonly seed?: number | bigint;
  /** Steps to apply in order, as configs or built. */
  readonly transforms?: readonly object[];
  /** The type of every float field. */
  readonly dtype?: "float16" | "float32" | "float64";
  /** The time of the first step, for generators that read the calendar. */
  readonly start?: string;
  /** The time between steps, in pandas' spelling. */
  readonly freq?: string;
  /** `auto`, `cpu`, `portable`, `cuda` or `cuda:N`. */
  readonly device?: string;
}

const GENERATE_OPTIONS = [
  "batchSize",
  "numBatches",
  "seqLen",
  "period",
  "size",
  "n",
  "seed",
  "transforms",
  "dtype",
  "start",
  "freq",
  "device",
  "registry",
] as const;

function camelCase(key: string): string {
  return key.replace(/_(.)/g, (_, letter) => letter.toUpperCase());
}

async function sampleWith(
  generator: object | string | number,
  options: GenerateOptions,
): Promise<Sample> {
  const given: Record<string, unknown> = { ...options, generator };
  const { registry = defaultRegistry } = options;
  try {
    return await sample(readSettings(registry, (key) => given[camelCase(key)]));
  } catch (error) {
    if (!(error instanceof InputError) || !error.reason.startsWith("is required")) throw error;
    const name = camelCase(String(error.details.key?.[0]));
    if (!GENERATE_OPTIONS.some((option) => option === name)) throw error;
    throw new InputError(error.reason, { ...error.details, hint: `pass the option ${name}` });
  }
}

/** The rows that a run would write, by field; a lone tensor is `data`. Takes a generator, its config or a formula. */
export async function generate(
  generator: object | string | number,
  options: GenerateOptions = {},
): Promise<Record<string, Tensor>> {
  checkedOptions(options, ...GENERATE_OPTIONS);
  const { fields, tensors, scalar, warnings } = await sampleWith(generator, options);
  for (const text of new Set(warnings.map(formatWarning))) console.error(text);
  return Object.fromEntries(
    fields.map(({ name }, i) => [name, scalar ? { ...tensors[i], shape: [] } : tensors[i]]),
  );
}

/** Whether `config`'s `_target_` names a generator of `kind`. Its other keys are not looked at. */
export function isGeneratorConfig(
  config: unknown,
  kind?: Kind,
  options?: WithRegistry,
): boolean {
  const { registry = defaultRegistry } = checkedOptions(options, "registry");
  const name = mappingOf(config)?.get("_target_");
  const kinds: readonly string[] = kind ? [kind] : SOURCE_KINDS;
  const found = typeof name === "string" ? registry.matches(name, kinds) : [];
  return found.length === 1 && kinds.includes(found[0].kind ?? "");
}

/** A generator of `kind` from its config. One that is built already is given back. */
export function setupGenerator<K extends Kind>(
  generator: object | string | number,
  kind?: K,
  options?: WithRegistry,
): Generator<K> {
  const { registry = defaultRegistry } = checkedOptions(options, "registry");
  const kinds = kind ? [kind] : SOURCE_KINDS as readonly Kind[] as K[];
  return parseValue(registry, slot(kinds), generator, []);
}

/** Whether `config`'s `_target_` names a periodic sequence generator. */
export function isPeriodicSequenceGeneratorConfig(config: unknown): boolean {
  return isGeneratorConfig(config, "periodic.sequence");
}

/** Whether `config`'s `_target_` names a periodic time series generator. */
export function isPeriodicTimeSeriesGeneratorConfig(config: unknown): boolean {
  return isGeneratorConfig(config, "periodic.timeseries");
}

/** As `setupGenerator`, and any kind but a periodic sequence generator is refused. */
export function setupPeriodicSequenceGenerator(generator: object): Generator<"periodic.sequence"> {
  return setupGenerator(generator, "periodic.sequence");
}

/** As `setupGenerator`, and any kind but a periodic time series generator is refused. */
export function setupPeriodicTimeSeriesGenerator(
  generator: object,
): Generator<"periodic.timeseries"> {
  return setupGenerator(generator, "periodic.timeseries");
}
