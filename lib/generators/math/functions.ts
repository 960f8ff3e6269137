/** Functions of one value. Each is a tensor transformer, and some also wrap a generator. */
import {
  acosh,
  asinh,
  atanh,
  cosh,
  expm1,
  log1p,
  sigmoid,
  sinh,
  tanh,
  trunc,
} from "../../graph/math.ts";
import type { Sym } from "../../graph/mod.ts";
import { type GeneratorTarget, startorch } from "../define.ts";
import type { Frame } from "../frame.ts";
import { Sequence, TensorGenerator } from "../params.ts";
import { numeric } from "./operations.ts";
import { widened } from "../precision.ts";

/** Its name, its module in startorch, what it gives for x, and how. */
type Entry = readonly [name: string, module: string, doc: string, apply: (x: Sym) => Sym];

function sinc(x: Sym): Sym {
  const angle = x.float().mul(Math.PI);
  return x.eq(0).where(1, angle.sin().div(angle));
}

const FOR_EVERY_KIND: readonly Entry[] = [
  ["Abs", "math", "The absolute value", (x) => numeric(x).abs()],
  ["Acosh", "trigo", "The inverse hyperbolic cosine", acosh],
  ["Asinh", "trigo", "The inverse hyperbolic sine", asinh],
  ["Atanh", "trigo", "The inverse hyperbolic tangent", atanh],
  ["Cosh", "trigo", "The hyperbolic cosine", cosh],
  ["Exp", "math", "The exponential", (x) => x.exp()],
  ["Float", "dtype", "The nearest float32", (x) => x.cast("float32")],
  ["Log", "math", "The natural logarithm", (x) => x.log()],
  ["Long", "dtype", "The whole part, as int64,", (x) => x.cast("int64")],
  ["Neg", "math", "The negative", (x) => numeric(x).neg()],
  ["Sinh", "trigo", "The hyperbolic sine", sinh],
  ["Sqrt", "math", "The square root", (x) => x.sqrt()],
  ["Tanh", "trigo", "The hyperbolic tangent", tanh],
];

const FOR_TRANSFORMERS: readonly Entry[] = [
  ["Ceil", "math", "The ceiling", (x) => x.ceil()],
  ["Expm1", "math", "exp(x) - 1, accurate near 0,", expm1],
  ["Floor", "math", "The floor", (x) => x.floor()],
  ["Frac", "math", "The signed fractional part", (x) => x.sub(trunc(x))],
  ["Log1p", "math", "log(1 + x), accurate near 0,", log1p],
  ["Rsqrt", "math", "The reciprocal of the square root", (x) => x.sqrt().reciprocal()],
  ["Sigmoid", "math", "1 / (1 + exp(-x))", sigmoid],
  ["Sinc", "trigo", "sin(πx) / (πx)", sinc],
];

/** A function that makes floats of integers makes those of the run. */
function applied(apply: (x: Sym) => Sym, x: Sym, at: Frame): Sym {
  const result = apply(x);
  return result.dtype === "float32" && at.float === "float64" ? apply(widened(x, at)) : result;
}

/** Where the examples draw from, for the functions that -2 to 2 does not suit. */
const EXAMPLE_RANGES: Readonly<Record<string, readonly [low: number, high: number]>> = {
  Acosh: [1, 10],
  Atanh: [-0.9, 0.9],
  Log: [1, 10],
  Sqrt: [1, 10],
};

function exampleInput(kind: "sequence" | "tensor", name: string): unknown {
  if (name === "Float") return { _target_: `startorch.${kind}.RandInt`, low: 0n, high: 10n };
  const [low, high] = EXAMPLE_RANGES[name] ?? [-2, 2];
  if (kind === "sequence") return `uniform(${low}, ${high})`;
  return { _target_: "startorch.tensor.RandUniform", low, high };
}

export function functionGenerators(kind: "sequence" | "tensor"): GeneratorTarget[] {
  return FOR_EVERY_KIND.map(([name, module, doc, apply]) =>
    startorch(kind, module)(name, {
      doc: `${doc} of each value of \`generator\``,
      params: () => ({ generator: kind === "tensor" ? TensorGenerator : Sequence }),
      example: { generator: exampleInput(kind, name) },
      build: ({ generator }, at) => applied(apply, at.of<typeof kind>(generator), at),
    })
  );
}

export function functionTransformers(): GeneratorTarget[] {
  return [...FOR_EVERY_KIND, ...FOR_TRANSFORMERS].map(([name, module, doc, apply]) =>
    // Among transformers alone, startorch keeps Neg with the arithmetic.
    startorch("tensor.transformer", name === "Neg" ? "arithmetic" : module)(name, {
      doc: `${doc} of each value`,
      build: (_params, at, x) => applied(apply, x, at),
    })
  );
}
