/** batcharray's `computation` module. Its functions choose the model by the type of the array. */
import {
  AutoComputationModel,
  type JoinOptions,
  type ReduceOptions,
  type SortOptions,
} from "./models.ts";

export {
  ArrayComputationModel,
  type ArrayType,
  AutoComputationModel,
  type ComputationModel,
  MaskedArrayComputationModel,
} from "./models.ts";

export function argmax<T>(array: T, options?: ReduceOptions): T {
  return new AutoComputationModel<T>().argmax(array, options);
}

export function argmin<T>(array: T, options?: ReduceOptions): T {
  return new AutoComputationModel<T>().argmin(array, options);
}

export function argsort<T>(array: T, options?: SortOptions): T {
  return new AutoComputationModel<T>().argsort(array, options);
}

export function concatenate<T>(arrays: readonly T[], options?: JoinOptions): T {
  return new AutoComputationModel<T>().concatenate(arrays, options);
}

export function max<T>(array: T, options?: ReduceOptions): T {
  return new AutoComputationModel<T>().max(array, options);
}

export function mean<T>(array: T, options?: ReduceOptions): T {
  return new AutoComputationModel<T>().mean(array, options);
}

export function median<T>(array: T, options?: ReduceOptions): T {
  return new AutoComputationModel<T>().median(array, options);
}

export function min<T>(array: T, options?: ReduceOptions): T {
  return new AutoComputationModel<T>().min(array, options);
}

export function sort<T>(array: T, options?: SortOptions): T {
  return new AutoComputationModel<T>().sort(array, options);
}
