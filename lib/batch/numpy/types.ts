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
  if (!isFloat(high)) return promote(low, high);
  // A float of twice an integer's width holds all of its values.
  const wideEnough = `float${16 * itemSize(low)}` as DType;
  return promote(wideEnough, high);
}

/** The dtype of a mean or a quotient. */
export function floatType(dtype: DType): DType {
  return isFloat(dtype) ? dtype : "float64";
}

/** A scalar that meets a tensor of `dtype` takes that dtype, unless it would change its value. */
export function scalarBeside(value: Scalar, dtype: DType): Tensor {
  if (isFloat(dtype) || typeof value === "boolean") return fromValues([value], dtype, []);
  const isWhole = typeof value === "bigint" || Number.isSafeInteger(value);
  if (isWhole) {
    const candidates: DType[] = dtype === "bool" ? ["int64"] : [dtype, "int64"];
    for (const candidate of candidates) {
      const scalar = fromValues([value], candidate, []);
      if (BigInt(scalar.data[0]) === BigInt(value)) return scalar;
    }
  }
  return fromValues([value], "float64", []);
}

export function astype(x: Tensor, dtype: DType = x.dtype): Tensor {
  if (x.dtype === checkedType(dtype)) return x;
  return compute(["cast", dtype], [x], (x) => x.cast(dtype));
}

/** Writes `result` into the memory of `target`, as its dtype. Only a mask may need new memory. */
export function store(result: Tensor, target: Tensor): Tensor {
  const shapes = `${formatShape(result.shape)} in an array of shape ${formatShape(target.shape)}`;
  demand(sameShape(result.shape, target.shape), [], `cannot put a result of shape ${shapes}`);
  const converted = astype(result, target.dtype);
  bytesOf(target.data).set(bytesOf(converted.data));
  if (!target.mask) return result.mask ? { ...target, mask: result.mask } : target;
  if (result.mask) target.mask.set(result.mask);
  else target.mask.fill(0);
  return target;
}
