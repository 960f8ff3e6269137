/** The arithmetic that sequence and tensor generators share, under each kind's parameter names. */
import * as z from "zod";
import type { Sym } from "../../graph/mod.ts";
import { type GeneratorTarget, startorch } from "../define.ts";
import { Generator } from "../generator.ts";
import { scalar, Sequence, TensorGenerator, TensorTransformer } from "../params.ts";
import { warnOfLostTerm } from "../precision.ts";
import { functionGenerators } from "./functions.ts";
import {
  beside,
  checkClamp,
  clamp,
  divide,
  fold,
  modulo,
  roundingMode,
  subtract,
  withScalar,
} from "./operations.ts";

type ArrayKind = "sequence" | "tensor";

const SPELLINGS = {
  sequence: { list: "sequences", min: "min", max: "max", transform: "TransformSequenceGenerator" },
  tensor: {
    list: "generators",
    min: "min_value",
    max: "max_value",
    transform: "TransformTensorGenerator",
  },
} as const;

const SEQUENCE_EXAMPLES: Readonly<Record<string, Record<string, unknown>>> = {
  Add: { sequences: ["0.05 * t", "sin(2 * pi * t / 24)", "normal(0, 0.1)"] },
  Mul: { sequences: ["1 + 0.05 * t", "sin(2 * pi * t / 24)"] },
  Sub: { sequence2: "0.05 * t" },
  Div: { divisor: "1 + 0.05 * t" },
  Fmod: { dividend: "t", divisor: 7 },
};

export function mathGenerators(kind: ArrayKind): GeneratorTarget[] {
  const define = startorch(kind, "math");
  const { list, min, max, transform } = SPELLINGS[kind];
  const Child: z.ZodType<Generator<ArrayKind>> = kind === "tensor" ? TensorGenerator : Sequence;
  const examples = kind === "sequence" ? SEQUENCE_EXAMPLES : {};
  const combined = (name: string, operation: "add" | "mul", noun: string): GeneratorTarget[] => [
    define(name, {
      doc: `The ${noun} of \`${list}\``,
      example: examples[name],
      params: () => ({ [list]: z.array(Child).min(1) }),
      build(params, at): Sym {
        const operands = params[list].map((child) => at.of(child));
        if (operation === "add") warnOfLostTerm(at, list, operands);
        return fold(operation, operands);
      },
    }),
    define(`${name}Scalar`, {
      doc: `The ${noun} of \`generator\` and the number \`value\``,
      params: () => ({ generator: Child, value: scalar }),
      build: ({ generator, value }, at) => withScalar(operation, at.of(generator), value, at),
    }),
  ];
  return [
    ...functionGenerators(kind),
    ...combined("Add", "add", "sum"),
    ...combined("Mul", "mul", "product"),
    define("Sub", {
      doc: `${kind}1 - ${kind}2`,
      example: examples.Sub,
      params: () => ({ [`${kind}1`]: Child, [`${kind}2`]: Child }),
      build: (params, at) => subtract(at.of(params[`${kind}1`]), at.of(params[`${kind}2`])),
    }),
    define("Div", {
      doc: "dividend / divisor",
      example: examples.Div,
      params: () => ({ dividend: Child, divisor: Child, rounding_mode: roundingMode() }),
      build: ({ dividend, divisor, rounding_mode }, at) =>
        divide(at.of(dividend), at.of(divisor), rounding_mode, at),
    }),
    define("Fmod", {
      doc: "The remainder of dividend / divisor, with the sign of the dividend",
      params: () => ({
        dividend: Child,
        divisor: z.union([scalar, Child], `expected a number or a ${kind} generator`)
          .meta({ exact: true, kinds: [kind] }),
      }),
      example: examples.Fmod ?? { divisor: 0.25 },
      build({ dividend, divisor }, at): Sym {
        const x = at.of(dividend);
        return modulo(
          x,
          divisor instanceof Generator ? at.of(divisor) : beside(x, divisor, at),
          at,
        );
      },
    }),
    define("Clamp", {
      doc: `\`generator\` held between \`${min}\` and \`${max}\`, of which one may be null`,
      params: () =>
        ({ generator: Child, [min]: scalar.nullable(), [max]: scalar.nullable() }) as
          & { generator: typeof Child }
          & Record<typeof min | typeof max, z.ZodNullable<typeof scalar>>,
      example: { [min]: 0.25, [max]: 0.75 },
      check: (params) => checkClamp(params, min, max),
      build: (params, at) => clamp(at.of(params.generator), params[min], params[max], at),
    }),
    startorch(kind, "transform")(transform, {
      doc: "`generator` passed through a tensor transformer",
      params: () => ({ generator: Child, transformer: TensorTransformer }),
      build: ({ generator, transformer }, at) => at.of(transformer, at.of(generator)),
    }),
  ];
}
