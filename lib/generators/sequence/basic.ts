/** Sequences that count, stay constant, or come from a tensor. */
import { full, type Sym } from "../../graph/mod.ts";
import { type GeneratorTarget, startorch } from "../define.ts";
import { aligned, fillType, fillValue, linear } from "../math/operations.ts";
import { Sequence, shape, tensor, TensorGenerator } from "../params.ts";
import { warnOfLostTerm } from "../precision.ts";
import { exampleSteps, givenSteps } from "../vanilla.ts";

/** A sequence of one step, held for `steps`. */
export function held(x: Sym, steps: number): Sym {
  return x.broadcastTo(x.shape.with(1, steps));
}

export const basic: readonly GeneratorTarget[] = [
  startorch("sequence", "range")("Arange", {
    doc: "0, 1, 2, ... along the steps",
    params: () => ({ feature_size: shape.prefault(1) }),
    build: ({ feature_size }, at) =>
      at.time(2 + feature_size.length).broadcastTo([at.rows, at.steps, ...feature_size]),
  }),
  startorch("sequence", "constant")("Constant", {
    doc: "One step of `generator`, held for the whole of each row",
    example: { generator: "uniform(0, 1)" },
    params: () => ({ generator: Sequence }),
    build: ({ generator }, at) => held(at.with({ shape: [1] }).of(generator), at.steps),
  }),
  startorch("sequence", "constant")("Full", {
    doc: "`value` everywhere: float32, int64 or bool, as it is written",
    params: () => ({
      value: fillValue(),
      feature_size: shape.prefault(1),
    }),
    build: ({ value, feature_size }, at) =>
      full([at.rows, at.steps, ...feature_size], value, fillType(value, at)),
  }),
  startorch("sequence", "linear")("Linear", {
    doc: "slope * value + intercept",
    example: { value: "t", slope: "per_series(uniform(-1, 1))", intercept: 5 },
    params: () => ({ value: Sequence, slope: Sequence, intercept: Sequence }),
    build(params, at): Sym {
      const [value, slope, intercept] = aligned(
        at.of(params.value),
        at.of(params.slope),
        at.of(params.intercept),
      );
      warnOfLostTerm(at, "intercept", [value.mul(slope), intercept]);
      return linear(value, slope, intercept);
    },
  }),
  startorch("sequence", "tensor")("TensorSequence", {
    className: "TensorSequenceGenerator",
    doc: "A tensor generator, asked for `(batch_size, seq_len, *feature_size)`",
    params: () => ({ tensor: TensorGenerator, feature_size: shape.prefault([]) }),
    build: ({ tensor, feature_size }, at) =>
      at.with({ shape: [at.steps, ...feature_size], length: at.length }).of(tensor),
  }),
  startorch("sequence", "vanilla")("VanillaSequenceGenerator", {
    doc: "The first `batch_size` rows and `seq_len` steps of `data`, in every batch",
    params: () => ({ data: tensor }),
    example: { data: exampleSteps() },
    build: ({ data }, at) => givenSteps(data, at, ["data"]),
  }),
];
