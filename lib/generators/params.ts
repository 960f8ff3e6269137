/** The schemas that parameters are made of. Add `.default(...)` and `.describe(...)` as needed. */
import * as z from "zod";
import { ConfigArray, type Value } from "../config/value.ts";
import { InputError } from "../errors.ts";
import { mappingOf, type Params } from "../registry/mod.ts";
import type { Schema } from "../registry/target.ts";
import { type DType, DTYPES } from "../tensor/dtype.ts";
import { fromNested, type Nested, type Tensor } from "../tensor/tensor.ts";
import { formulaGenerator } from "./formula/inline.ts";
import { Generator } from "./generator.ts";
import { type Kind, KINDS } from "./kinds.ts";
import type { GivenTensor } from "./precision.ts";

export const real: z.ZodNumber = z.number().meta({ example: 1 });
export const positive: z.ZodNumber = real.positive();
export const nonNegative: z.ZodNumber = real.nonnegative();
export const fraction: z.ZodNumber = real.min(0).max(1);
/** A bound, which may be infinite. */
export const limit: z.ZodType<number> = z.custom<number>(
  (value) => typeof value === "number" && !Number.isNaN(value),
  "expected a number",
).meta({ title: "float", example: 1 });

export const integer: z.ZodInt = z.int().meta({ example: 2n });
export const natural: z.ZodInt = integer.min(0);
export const count: z.ZodInt = integer.min(1);
export const flag: z.ZodBoolean = z.boolean();
export const text: z.ZodString = z.string();

/** An integer in `[low, high]`, with all of its 64 bits. */
export function wideInteger(low = -(2n ** 63n), high = 2n ** 63n - 1n): z.ZodType<bigint> {
  return z.preprocess(
    (value) => Number.isInteger(value) ? BigInt(value as number) : value,
    z.bigint().min(low).max(high),
  ).meta({ title: "int", exact: true, example: 2n });
}

/** A number that keeps its type: an integer is a bigint. */
export const scalar: z.ZodType<number | bigint> = z.custom<number | bigint>(
  (x) => typeof x === "number" || (typeof x === "bigint" && BigInt.asIntN(64, x) === x),
  "expected a float or a 64-bit integer",
).meta({ title: "number", exact: true, example: 2 });

/** A length or a list of lengths, as a list. Give it a default with `.prefault(...)`. */
export const shape: z.ZodType<number[], number | number[]> = z
  .union([natural, z.array(natural).max(16)], "expected an integer or a list of integers")
  .transform((value) => [value].flat()).meta({ title: "shape" });

function isNested(value: unknown): value is Nested {
  if (Array.isArray(value)) return value.every(isNested);
  return value === null || ["number", "bigint", "boolean"].includes(typeof value);
}

function toTensor(value: unknown): GivenTensor {
  if (value instanceof Map && ArrayBuffer.isView(value.get("data"))) {
    return Object.fromEntries(value) as Tensor;
  }
  if (value instanceof Map) value = new ConfigArray(value.get("values"), value.get("dtype"));
  const { items, dtype } = value instanceof ConfigArray ? value : new ConfigArray(value as Value);
  if (items === null || !isNested(items)) throw new InputError("expected nested lists of numbers");
  if (dtype && !DTYPES.includes(dtype as DType)) {
    throw new InputError(`cannot hold ${dtype} values`);
  }
  const given = fromNested(items, dtype as DType | undefined);
  if (dtype || given.dtype !== "float32") return given;
  return { ...given, digits: fromNested(items, "float64").data };
}

/** Nested lists, `{values, dtype}`, a `hya` array or a `Tensor`. */
export const tensor: z.ZodType<Tensor> = z.unknown().nonoptional().transform((input, context) => {
  try {
    return toTensor(input);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    context.issues.push({ code: "custom", message: error.reason, input });
    return z.NEVER;
  }
}).meta({ title: "tensor", exact: true });

/** Named values, in order. Integer keys become their digits. */
export function mapOf<T>(value: z.ZodType<T>): z.ZodType<Map<string, T>> {
  return z.preprocess(
    (given) => given instanceof Map ? new Map([...given].map(([k, v]) => [String(k), v])) : given,
    z.map(text, value).min(1),
  ).meta({ exact: true });
}

export function featureSize(): z.ZodType<number[]> {
  return shape.prefault(1).describe("the shape of one step");
}

/** A mapping whose `kind` says which of `kinds` lists its other keys. `T` is taken on trust. */
export function byKind<T>(title: string, kinds: Readonly<Record<string, Params>>): z.ZodType<T> {
  const [first, ...rest] = Object.entries(kinds).map(([kind, params]) =>
    z.strictObject({ kind: z.literal(kind), ...params }, {
      error(issue): string | undefined {
        if (issue.code !== "unrecognized_keys") return undefined;
        return `unknown key "${issue.keys[0]}"; ${kind} takes ${Object.keys(params).join(", ")}`;
      },
    })
  );
  const error = ({ input }: { input?: unknown }): string =>
    mappingOf(input)
      ? `expected one of ${Object.keys(kinds).join(", ")}`
      : "expected a mapping with a kind";
  return z.discriminatedUnion("kind", [first, ...rest], { error })
    .meta({ title }) as unknown as z.ZodType<T>;
}

/** Text that is refused as a misplaced `_target_`, with that fix, and is not read as a formula. */
const MEANT_AS_TARGET = /^_target_:|^(startorch|datagen|sequence|timeseries|tensor)\.[\w.]+$/;

function isFormula(value: unknown): value is string | number | bigint {
  if (typeof value === "string") return !MEANT_AS_TARGET.test(value);
  return typeof value === "number" || typeof value === "bigint";
}

/** Puts the generator of a formula in the place of its text. */
function readFormula(payload: z.core.ParsePayload<unknown>): void {
  const input = payload.value;
  if (!isFormula(input)) return;
  try {
    payload.value = formulaGenerator(input);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    payload.issues.push({ code: "custom", message: error.reason, input, params: { error } });
  }
}

function slotOf<K extends Kind>(
  kinds: readonly K[],
  takesAsFormula: (value: unknown) => boolean,
  example?: object | string,
): Schema<Generator<K>> {
  const title = kinds.length > 4 ? "generator" : kinds.map((kind) => KINDS[kind].noun).join(" or ");
  const takesSequences = (kinds as readonly Kind[]).includes("sequence");
  return z.custom<Generator<K>>(
    (value) =>
      value instanceof Generator ? value.is(...kinds) : takesSequences && takesAsFormula(value),
    `expected ${/^[aeiou]/.test(title) ? "an" : "a"} ${title} (a mapping with a _target_)`,
  ).check(readFormula).meta({ title, kinds, example, exact: true });
}

/**
 * The schema of a parameter that is a generator of one of `kinds`, which `build` traces with
 * `Frame.of`. A formula or a number stands for a sequence generator. `example` is a config for one,
 * to show in `describe`.
 */
export function slot<K extends Kind>(
  kinds: readonly K[],
  example?: object | string,
): Schema<Generator<K>> {
  return slotOf(kinds, isFormula, example);
}

/** A `slot` that takes no number, for a union in which numbers have a schema of their own. */
export function slotBesideNumber<K extends Kind>(...kinds: K[]): Schema<Generator<K>> {
  return slotOf(kinds, (value) => typeof value === "string" && isFormula(value));
}

type Slot<K extends Kind> = z.ZodType<Generator<K>>;

const NOISY_WAVE = "sin(2 * pi * t / 24) + normal(0, 0.1)";
const SERIES = {
  _target_: "startorch.timeseries.SequenceTimeSeries",
  generators: { value: "normal(0, 1)", time: "cumsum(exponential(1))" },
};

export const Sequence: Slot<"sequence"> = slot(["sequence"], NOISY_WAVE);
export const PeriodicSequence: Slot<"periodic.sequence"> = slot(["periodic.sequence"], {
  _target_: "startorch.periodic.sequence.Repeat",
  generator: "uniform(0, 1)",
});
export const TensorGenerator: Slot<"tensor"> = slot(["tensor"], {
  _target_: "startorch.tensor.RandUniform",
});
export const TimeSeries: Slot<"timeseries"> = slot(["timeseries"], SERIES);
export const Example: Slot<"example"> = slot(["example"], {
  _target_: "startorch.example.SwissRoll",
});
export const Transition: Slot<"transition"> = slot(["transition"], {
  _target_: "startorch.transition.TensorTransitionGenerator",
  generator: TensorGenerator.meta()!.example,
});
export const TensorTransformer: Slot<"tensor.transformer"> = slot(["tensor.transformer"], {
  _target_: "startorch.tensor.transformer.Abs",
});
export const Transformer: Slot<"transformer"> = slot(["transformer"], {
  _target_: "startorch.transformer.Identity",
});
