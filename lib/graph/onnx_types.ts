import type { DType } from "../tensor/dtype.ts";

/** The operator set of every model. ONNX Runtime has had it since 1.14. */
export const OPSET = 18;

/** `TensorProto.DataType`. */
export const ONNX_TYPES: Readonly<Record<DType, number>> = {
  float32: 1,
  uint8: 2,
  int8: 3,
  uint16: 4,
  int16: 5,
  int32: 6,
  int64: 7,
  bool: 9,
  float16: 10,
  float64: 11,
  uint32: 12,
  uint64: 13,
};
