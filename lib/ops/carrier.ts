/** The dtypes that ONNX Runtime's kernels compute in. */
import type { Sym } from "../graph/mod.ts";
import { type DType, isFloat } from "../tensor/dtype.ts";

const SIGN_BIT = -(2n ** 63n);

const CARRIERS: Readonly<Partial<Record<DType, DType>>> = {
  bool: "int32",
  int8: "int32",
  int16: "int32",
  uint8: "int32",
  uint16: "int32",
  uint32: "int64",
  uint64: "int64",
  float16: "float32",
};

/** `x` in a dtype that every kernel has. Casting back restores it; uint64 wraps on the way. */
export function carried(x: Sym): Sym {
  return x.cast(CARRIERS[x.dtype] ?? x.dtype);
}

/** Values in a dtype that every kernel has, which order as those of `x` do. */
export function comparable(x: Sym): Sym {
  return x.dtype === "uint64" ? carried(x).add(SIGN_BIT) : carried(x);
}

/** Undoes `comparable`. */
export function fromComparable(keys: Sym, dtype: DType): Sym {
  return (dtype === "uint64" ? keys.add(SIGN_BIT) : keys).cast(dtype);
}

/** `x` in the dtype that sums and products accumulate in: float64 or int64. */
export function widest(x: Sym): Sym {
  return x.cast(isFloat(x.dtype) ? "float64" : "int64");
}

/** The dtype of a sum or product: as in torch, integers and bools give int64. */
export function totalType(dtype: DType): DType {
  return isFloat(dtype) ? dtype : "int64";
}
