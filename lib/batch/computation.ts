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
  type JoinOptions,
  MaskedArrayComputationModel,
  type ReduceOptions,
  type SortOptions,
} from "./models.ts";

/** The place of the first greatest value along `axis`, or of the flattened values. */
export function argmax<T>(array: T, options?: ReduceOptions): T {
  return new AutoComputationModel<T>().argmax(array, options);
}

/** The place of the first least value along `axis`, or of the flattened values. */
export function argmin<T>(array: T, options?: ReduceOptions): T {
  return new AutoComputationModel<T>().argmin(array, options);
}

/** The places that sort the values along `axis`, or the flattened values. */
export function argsort<T>(array: T, options?: SortOptions): T {
  return new AutoComputationModel<T>().argsort(array, options);
}

/** Joins `arrays` along `axis`, or flattened and end to end. */
export function concatenate<T>(arrays: readonly T[], options?: JoinOptions): T {
  return new AutoComputationModel<T>().concatenate(arrays, options);
}

/** The greatest value along `axis`, or of all the values. */
export function max<T>(array: T, options?: ReduceOptions): T {
  return new AutoComputationModel<T>().max(array, options);
}

/** The mean along `axis`, or of all the values. */
export function mean<T>(array: T, options?: ReduceOptions): T {
  return new AutoComputationModel<T>().mean(array, options);
}

/** The median along `axis`, or of all the values. */
export function median<T>(array: T, options?: ReduceOptions): T {
  return new AutoComputationModel<T>().median(array, options);
}

/** The least value along `axis`, or of all the values. */
export function min<T>(array: T, options?: ReduceOptions): T {
  return new AutoComputationModel<T>().min(array, options);
}

/** A copy that is sorted along `axis`, or flattened and sorted. */
export function sort<T>(array: T, options?: SortOptions): T {
  return new AutoComputationModel<T>().sort(array, options);
}
