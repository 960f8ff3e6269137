/** The eager array API: each call runs at once, on ONNX Runtime's CPU provider. */
export { BatchedArray } from "./array/mod.ts";
/** Makes a `BatchedArray`, and has its methods as functions, as redcat's `ba` does. */
export * as ba from "./ba.ts";
/** Operations along the batch or the sequence of tensors and nests of them, with torch's results. */
export * as batchtensor from "./batchtensor.ts";
/** Operations that choose their model by the type of the array: plain, masked or the caller's. */
export * as computation from "./computation.ts";

// The types that the signatures of a `BatchedArray` name. Its base classes are types only.
export type { AlphaOptions, ArrayArithmetic } from "./array/arithmetic.ts";
export type { ArrayBase, BatchAxisOptions, BatchLike, CloseOptions } from "./array/base.ts";
export type {
  DiffOptions,
  JoinedResult,
  LikeOptions,
  MinibatchOptions,
  OneAxisOptions,
} from "./array/mod.ts";
export type {
  AlongResult,
  ArrayReductions,
  RankOptions,
  RunningOptions,
  TotalOptions,
} from "./array/reductions.ts";
export type { ShuffleOptions, SliceOptions } from "./moves.ts";
export type {
  AxisOptions,
  DTypeOptions,
  KeepDimsOptions,
  OutOptions,
  SortKindOptions,
} from "./numpy/axes.ts";
export type { ArrayValues } from "./values.ts";
