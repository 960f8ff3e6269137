/** Transformers that compute one field, `output`, from others. */
import * as z from "zod";
import { demand, InputError } from "../../errors.ts";
import { bounds, type Sym } from "../../graph/mod.ts";
import type { Params, Parsed } from "../../registry/mod.ts";
import type { Tensor } from "../../tensor/tensor.ts";
import { type GeneratorTarget, startorch } from "../define.ts";
import type { Frame } from "../frame.ts";
import type { Fields } from "../kinds.ts";
import { exponentialAt, poissonAt } from "../math/draws.ts";
import {
  divide,
  fold,
  linear,
  modulo,
  roundingMode,
  sineOf,
  subtract,
} from "../math/operations.ts";
import { flag, tensor, TensorTransformer, text } from "../params.ts";
import { fieldOf } from "./fields.ts";
import { givenTensor } from "../precision.ts";

interface Derivation<P extends Params> {
  readonly doc: string;
  /** `name` is the schema of a field's name; `output` is there to take its place in the order. */
  params(name: z.ZodString, output: z.ZodString): P & { output: z.ZodString };
  readonly example?: Readonly<Record<string, unknown>>;
  /** `read` gives the field that a parameter names, or that an item of it does. */
  compute(read: (key: keyof P & string, item?: number) => Sym, params: Parsed<P>, at: Frame): Sym;
}

function derived<P extends Params>(
  module: string,
  name: string,
  { doc, params, example, compute }: Derivation<P>,
): GeneratorTarget {
  return startorch("transformer", module)<Params>(name, {
    doc,
    example,
    params: () => ({
      ...params(
        text.meta({ title: "field name", example: "value" }),
        text.meta({ title: "field name", example: "result" }),
      ),
      exist_ok: flag.default(false).describe("Lets `output` replace a field"),
    }),
    build(given, at, fields): Fields {
      const output = given.output as string;
      if (fields.has(output) && !given.exist_ok) {
        const hint = "set exist_ok: true to replace it";
        throw new InputError(`there is a field "${output}" already`, { key: ["output"], hint });
      }
      const read = (key: string, item?: number): Sym =>
        item === undefined
          ? fieldOf(fields, given[key] as string, [key])
          : fieldOf(fields, (given[key] as string[])[item], [key, item]);
      return new Map(fields).set(output, compute(read, given as Parsed<P>, at));
    },
  });
}

function combined(name: string, operation: "add" | "mul", noun: string): GeneratorTarget {
  return derived("arithmetic", name, {
    doc: `output = the ${noun} of the fields \`inputs\``,
    example: { inputs: ["value", "label"] },
    params: (name, output) => ({ inputs: z.array(name).min(1), output }),
    compute: (read, { inputs }) => fold(operation, inputs.map((_, i) => read("inputs", i))),
  });
}

/** `weights[index]`, where a negative index counts from the end. */
function lookUp(weights: Tensor, index: Sym, at: Frame): Sym {
  const [size] = weights.shape;
  demand(size > 0, "weights", "must be a list with at least one entry");
  demand(index.dtype.includes("int"), "index", `must name an integer field, not ${index.dtype}`);
  const place = index.cast("int64");
  const reason = `names a field with a value outside the ${size} entries of weights`;
  at.require(place.ge(-size).and(place.lt(size)), "index", reason);
  const [least, most] = bounds(place);
  const isInside = least >= 0 && most < size && !index.mask;
  const fromStart = isInside ? place : place.lt(0).mul(size).add(place).clamp(0, size - 1);
  const found = givenTensor(weights, at).take(fromStart, 0);
  return index.mask ? found.maskedWhere(index.mask.toRank(found.rank)) : found;
}

export const derivations: readonly GeneratorTarget[] = [
  combined("Add", "add", "sum"),
  combined("Mul", "mul", "product"),
  derived("arithmetic", "Sub", {
    doc: "output = minuend - subtrahend",
    example: { subtrahend: "label" },
    params: (name, output) => ({ minuend: name, subtrahend: name, output }),
    compute: (read) => subtract(read("minuend"), read("subtrahend")),
  }),
  derived("arithmetic", "Div", {
    doc: "output = dividend / divisor",
    example: { divisor: "label" },
    params: (name, output) => ({
      dividend: name,
      divisor: name,
      output,
      rounding_mode: roundingMode(),
    }),
    compute: (read, { rounding_mode }, at) =>
      divide(read("dividend"), read("divisor"), rounding_mode, at),
  }),
  derived("arithmetic", "Fmod", {
    doc: "output = the remainder of dividend / divisor, with the sign of the dividend",
    example: { dividend: "label" },
    params: (name, output) => ({ dividend: name, divisor: name, output }),
    compute: (read, _params, at) => modulo(read("dividend"), read("divisor"), at),
  }),
  derived("linear", "Linear", {
    doc: "output = slope * value + intercept",
    example: { slope: "label" },
    params: (name, output) => ({ value: name, slope: name, intercept: name, output }),
    compute: (read) => linear(read("value"), read("slope"), read("intercept")),
  }),
  derived("wave", "SineWave", {
    doc: "output = amplitude * sin(2π * frequency * value + phase)",
    params: (name, output) => ({
      value: name,
      frequency: name,
      phase: name,
      amplitude: name,
      output,
    }),
    compute: (read, _params, at) =>
      sineOf(read("value"), read("frequency"), read("phase"), read("amplitude"), at),
  }),
  derived("exponential", "Exponential", {
    doc: "output = an exponential draw for each value of the field `rate`",
    params: (name, output) => ({ rate: name, output }),
    compute: (read, _params, at) => exponentialAt(read("rate"), at, ["rate"]),
  }),
  derived("poisson", "Poisson", {
    doc: "output = a Poisson draw for each value of the field `rate`",
    params: (name, output) => ({ rate: name, output }),
    compute: (read, _params, at) => poissonAt(read("rate"), at, ["rate"]),
  }),
  derived("lut", "LookupTable", {
    doc: "output = weights[index], where `index` is an integer field",
    params: (name, output) => ({ weights: tensor, index: name, output }),
    example: { weights: [0.5, 1.5, 2.5, 3.5], index: "label" },
    compute: (read, { weights }, at) => lookUp(weights, read("index"), at),
  }),
  derived("tensor", "TensorTransformer", {
    doc: "output = the field `input` passed through a tensor transformer",
    params: (name, output) => ({ transformer: TensorTransformer, input: name, output }),
    compute: (read, { transformer }, at) => at.of(transformer, read("input")),
  }),
];
