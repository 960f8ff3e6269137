/** batcharray's computation models: one set of operations, for several types of array. */
import { demand, InputError } from "../errors.ts";
import type { Tensor } from "../tensor/tensor.ts";
import {
  type AxisOptions,
  concatenate,
  type DTypeOptions,
  type KeepDimsOptions,
  reduce,
  type Reduction,
  sorted,
  type SortKindOptions,
} from "./numpy/axes.ts";
import { checkedOptions } from "../options.ts";
import { checkedTensor, isTensor } from "./values.ts";

/** The axis to reduce, and whether it stays in the result. */
export type ReduceOptions = AxisOptions & KeepDimsOptions;
/** The axis to sort along. */
export type SortOptions = AxisOptions & SortKindOptions;
/** The axis to join along, and the dtype of the result. */
export type JoinOptions = AxisOptions & DTypeOptions;

/** The operations on arrays of type `T`. Without `axis`, they work on the flattened array. */
export interface ComputationModel<T> {
  /** The place of the first greatest value along `axis`, or of the flattened values. */
  argmax(array: T, options?: ReduceOptions): T;
  /** The place of the first least value along `axis`, or of the flattened values. */
  argmin(array: T, options?: ReduceOptions): T;
  /** The places that sort the values along `axis`, or the flattened values. */
  argsort(array: T, options?: SortOptions): T;
  /** Joins `arrays` along `axis`, or flattened and end to end. */
  concatenate(arrays: readonly T[], options?: JoinOptions): T;
  /** The greatest value along `axis`, or of all the values. */
  max(array: T, options?: ReduceOptions): T;
  /** The mean along `axis`, or of all the values. */
  mean(array: T, options?: ReduceOptions): T;
  /** The median along `axis`, or of all the values. */
  median(array: T, options?: ReduceOptions): T;
  /** The least value along `axis`, or of all the values. */
  min(array: T, options?: ReduceOptions): T;
  /** A copy that is sorted along `axis`, or flattened and sorted. */
  sort(array: T, options?: SortOptions): T;
}

/** A tensor without a mask, a tensor with one, or the instances of a class and its subclasses. */
export type ArrayType = "plain" | "masked" | (abstract new (...args: never[]) => unknown);

function unmasked({ dtype, shape, data }: Tensor): Tensor {
  return { dtype, shape, data };
}

/** numpy's results. A mask is ignored. */
export class ArrayComputationModel implements ComputationModel<Tensor> {
  /** The place of the first greatest value along `axis`, or of the flattened values. */
  argmax(array: Tensor, options?: ReduceOptions): Tensor {
    return this.#place("argmax", array, options);
  }
  /** The place of the first least value along `axis`, or of the flattened values. */
  argmin(array: Tensor, options?: ReduceOptions): Tensor {
    return this.#place("argmin", array, options);
  }
  /** The places that sort the values along `axis`, or the flattened values. */
  argsort(array: Tensor, options?: SortOptions): Tensor {
    return this.#sorted("indices", array, options);
  }
  /** Joins `arrays` along `axis`, or flattened and end to end. */
  concatenate(arrays: readonly Tensor[], options?: JoinOptions): Tensor {
    const { axis = null, dtype } = checkedOptions(options, "axis", "dtype");
    return concatenate(arrays.map((array) => this.seen(array)), axis, dtype);
  }
  /** The greatest value along `axis`, or of all the values. */
  max(array: Tensor, options?: ReduceOptions): Tensor {
    return reduce("max", this.seen(array), options);
  }
  /** The mean along `axis`, or of all the values. */
  mean(array: Tensor, options?: ReduceOptions): Tensor {
    return reduce("mean", this.seen(array), options);
  }
  /** The median along `axis`, or of all the values. */
  median(array: Tensor, options?: ReduceOptions): Tensor {
    return reduce("median", this.seen(array), options);
  }
  /** The least value along `axis`, or of all the values. */
  min(array: Tensor, options?: ReduceOptions): Tensor {
    return reduce("min", this.seen(array), options);
  }
  /** A copy that is sorted along `axis`, or flattened and sorted. */
  sort(array: Tensor, options?: SortOptions): Tensor {
    return this.#sorted("values", array, options);
  }

  /** The name of the model's class. */
  toString(): string {
    return `${this.constructor.name}()`;
  }

  /** What the model sees of `array`. */
  protected seen(array: Tensor): Tensor {
    return unmasked(checkedTensor(array));
  }

  #sorted(part: "values" | "indices", array: Tensor, options?: SortOptions): Tensor {
    const seen = this.seen(array);
    const { axis = null } = checkedOptions(options, "axis", "kind");
    return sorted(part, seen, axis);
  }

  /** As in `numpy.ma`, a place is never missing: a slice without values gives 0. */
  #place(name: Reduction, array: Tensor, options?: ReduceOptions): Tensor {
    const places = reduce(name, this.seen(array), options);
    places.mask?.forEach((missing, i) => {
      if (missing) places.data[i] = 0n;
    });
    return unmasked(places);
  }
}

/** `numpy.ma`'s results: reductions skip missing values, and sorts put them last. */
export class MaskedArrayComputationModel extends ArrayComputationModel {
  /** The tensor with its mask. */
  protected override seen(array: Tensor): Tensor {
    return checkedTensor(array);
  }
}

const models = new Map<ArrayType, ComputationModel<unknown>>([
  ["plain", new ArrayComputationModel()],
  ["masked", new MaskedArrayComputationModel()],
]);

function nameOf(type: ArrayType): string {
  return typeof type === "string" ? type : type.name;
}

/** The model of `type`, or of its nearest base class that has one. */
function inherited(type: ArrayType): ComputationModel<unknown> | undefined {
  if (typeof type !== "function") return models.get(type);
  return models.get(type) ?? inherited(Object.getPrototypeOf(type));
}

/** The model for `arrays`: that of the first one, unless a later one's mask would then be lost. */
function modelFor<T>(...arrays: readonly T[]): ComputationModel<T> {
  demand(arrays.length > 0, [], "there is nothing to join");
  let type: ArrayType = Object(arrays[0]).constructor ?? Object;
  if (isTensor(arrays[0]) && !inherited(type)) {
    const anyMasked = arrays.some((array) => isTensor(array) && array.mask);
    type = anyMasked ? "masked" : "plain";
  }
  return AutoComputationModel.findComputationModel(type);
}

/** Hands each array to the model that is registered for its type. */
export class AutoComputationModel<T = Tensor> implements ComputationModel<T> {
  /** Registers `model` for `type`, in the whole process. Only `existOk` lets it replace another. */
  static addComputationModel<T>(
    type: ArrayType,
    model: ComputationModel<T>,
    options?: { readonly existOk?: boolean },
  ): void {
    const { existOk = false } = checkedOptions(options, "existOk");
    if (models.has(type) && !existOk) {
      throw new InputError(`${nameOf(type)} arrays already have a computation model`, {
        hint: "pass { existOk: true } to replace it",
      });
    }
    models.set(type, model);
  }
  /** Whether `type` itself has a model. */
  static hasComputationModel(type: ArrayType): boolean {
    return models.has(type);
  }
  /** The model of `type`, or of its nearest base class that has one. */
  static findComputationModel<T = Tensor>(type: ArrayType): ComputationModel<T> {
    const model = inherited(type);
    if (model) return model as ComputationModel<T>;
    throw new InputError(`there is no computation model for ${nameOf(type)}`, {
      hint: "add one with AutoComputationModel.addComputationModel",
    });
  }

  /** The place of the first greatest value along `axis`, or of the flattened values. */
  argmax(array: T, options?: ReduceOptions): T {
    return modelFor(array).argmax(array, options);
  }
  /** The place of the first least value along `axis`, or of the flattened values. */
  argmin(array: T, options?: ReduceOptions): T {
    return modelFor(array).argmin(array, options);
  }
  /** The places that sort the values along `axis`, or the flattened values. */
  argsort(array: T, options?: SortOptions): T {
    return modelFor(array).argsort(array, options);
  }
  /** Joins `arrays` along `axis`, or flattened and end to end. */
  concatenate(arrays: readonly T[], options?: JoinOptions): T {
    return modelFor(...arrays).concatenate(arrays, options);
  }
  /** The greatest value along `axis`, or of all the values. */
  max(array: T, options?: ReduceOptions): T {
    return modelFor(array).max(array, options);
  }
  /** The mean along `axis`, or of all the values. */
  mean(array: T, options?: ReduceOptions): T {
    return modelFor(array).mean(array, options);
  }
  /** The median along `axis`, or of all the values. */
  median(array: T, options?: ReduceOptions): T {
    return modelFor(array).median(array, options);
  }
  /** The least value along `axis`, or of all the values. */
  min(array: T, options?: ReduceOptions): T {
    return modelFor(array).min(array, options);
  }
  /** A copy that is sorted along `axis`, or flattened and sorted. */
  sort(array: T, options?: SortOptions): T {
    return modelFor(array).sort(array, options);
  }

  /** A line for each registered type, with its model. */
  toString(): string {
    const lines = [...models].map(([type, model]) => `  (${nameOf(type)}): ${model}\n`);
    return `AutoComputationModel(\n${lines.join("")})`;
  }
}
