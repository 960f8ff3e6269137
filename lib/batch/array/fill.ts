import { requireInteger } from "../../ops/slicing.ts";
import { allocate, type DType } from "../../tensor/dtype.ts";
import { type Shape, sizeOf, type Tensor } from "../../tensor/tensor.ts";
import { compute } from "../eager.ts";
import { astype } from "../numpy/types.ts";
import { type BatchLike, tensorOf } from "./base.ts";

/** `value` broadcast to `lengths`, as `dtype` or its own. */
export function filled(lengths: number | Shape, value: BatchLike, dtype?: DType): Tensor {
  const shape = [lengths].flat();
  const fill = astype(tensorOf(value, dtype), dtype);
  for (const length of shape) requireInteger(length, "shape", 0);
  if (fill.shape.length || fill.mask) {
    return compute(["full", ...shape], [fill], (x) => x.broadcastTo(shape));
  }
  const data = allocate(fill.dtype, sizeOf(shape));
  data.fill(fill.data[0] as never);
  return { dtype: fill.dtype, shape, data };
}
