/** numpy's rules for dtypes, where they differ from torch's. */
import { demand } from "../../errors.ts";
import { promote } from "../../graph/mod.ts";
import { bytesOf, type DType, isFloat, itemSize } from "../../tensor/dtype.ts";
import {
  formatShape,
  fromValues,
  sameShape,
  type Scalar,
  type Tensor,
} from "../../tensor/tensor.ts";
import { compute } from "../eager.ts";
import { checkedType } from "../values.ts";

/** 0 for bool, 1 for unsigned, 2 for signed integers and 3 for floats. */
export function kindOf(dtype: DType): number {
  return "buif".indexOf(dtype[0]);
}

/** The smallest dtype that holds the values of both, or float64 if none does. */
export function resultType(a: DType, b: DType): DType {
  const [low, high] = kindOf(a) <= kindOf(b) ? [a, b] : [b, a];
  if (low === "bool" || kindOf(low) === kindOf(high)) return promote(a, b);
  if (itemSize(low) === 8) return "float64";
  return promote(isFloat(high) ? `float${16 * itemSize(low)}` as DType : low, high);
}

/** The dtype of a mean or a quotient. */
export function floatType(dtype: DType): DType {
  return isFloat(dtype) ? dtype : "float64";
}

/** A scalar that meets a tensor of `dtype` takes that dtype, unless it would change its value. */
export function scalarBeside(value: Scalar, dtype: DType): Tensor {
  if (isFloat(dtype) || typeof value === "boolean") return fromValues([value], dtype, []);
  const candidates: DType[] = typeof value === "bigint" || Number.isSafeInteger(value)
    ? [dtype === "bool" ? "int64" : dtype, "int64"]
    : [];
  const exact = candidates.map((candidate) => fromValues([value], candidate, []))
    .find(({ data }) => BigInt(data[0]) === BigInt(value));
  return exact ?? fromValues([value], "float64", []);
}

export function astype(x: Tensor, dtype: DType = x.dtype): Tensor {
  return x.dtype === checkedType(dtype) ? x : compute(["cast", dtype], [x], (x) => x.cast(dtype));
}

/** Writes `result` into the memory of `target`, as its dtype. Only a mask may need new memory. */
export function store(result: Tensor, target: Tensor): Tensor {
  const shapes = `${formatShape(result.shape)} in an array of shape ${formatShape(target.shape)}`;
  demand(sameShape(result.shape, target.shape), [], `cannot put a result of shape ${shapes}`);
  bytesOf(target.data).set(bytesOf(astype(result, target.dtype).data));
  if (!target.mask) return result.mask ? { ...target, mask: result.mask } : target;
  result.mask ? target.mask.set(result.mask) : target.mask.fill(0);
  return target;
}
