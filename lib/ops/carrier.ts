/** The dtypes that ONNX Runtime's kernels compute in. */
import type { Sym } from "../graph/mod.ts";
import type { DType } from "../tensor/dtype.ts";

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
  return x.dtype === "uint64" ? carried(x).add(-(2n ** 63n)) : carried(x);
}
