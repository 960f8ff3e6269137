/** batcharray's computation models: one set of operations, for several types of array. */
import { demand, InputError } from "../errors.ts";
import type { Tensor } from "../tensor/tensor.ts";
import {
  type AxisOptions,
  concatenate,
  type KeepOptions,
  type KindOptions,
  reduce,
  type Reduction,
  sorted,
  type TypeOptions,
} from "./numpy/axes.ts";
import { checkedOptions } from "./options.ts";
import { checkedTensor, isTensor } from "./values.ts";

export type ReduceOptions = AxisOptions & KeepOptions;
export type SortOptions = AxisOptions & KindOptions;
export type JoinOptions = AxisOptions & TypeOptions;

/** The operations on arrays of type `T`. Without `axis`, they work on the flattened array. */
export interface ComputationModel<T> {
  argmax(array: T, options?: ReduceOptions): T;
  argmin(array: T, options?: ReduceOptions): T;
  argsort(array: T, options?: SortOptions): T;
  concatenate(arrays: readonly T[], options?: JoinOptions): T;
  max(array: T, options?: ReduceOptions): T;
  mean(array: T, options?: ReduceOptions): T;
  median(array: T, options?: ReduceOptions): T;
  min(array: T, options?: ReduceOptions): T;
  sort(array: T, options?: SortOptions): T;
}

/** A tensor without a mask, a tensor with one, or the instances of a class and its subclasses. */
export type ArrayType = "plain" | "masked" | (abstract new (...args: never[]) => unknown);

function unmasked({ dtype, shape, data }: Tensor): Tensor {
  return { dtype, shape, data };
}

/** numpy's results. A mask is ignored. */
export class ArrayComputationModel implements ComputationModel<Tensor> {
  argmax(array: Tensor, options?: ReduceOptions): Tensor {
    return this.#place("argmax", array, options);
  }
  argmin(array: Tensor, options?: ReduceOptions): Tensor {
    return this.#place("argmin", array, options);
  }
  argsort(array: Tensor, options?: SortOptions): Tensor {
    return this.#sorted("indices", array, options);
  }
  concatenate(arrays: readonly Tensor[], options?: JoinOptions): Tensor {
    const { axis = null, dtype } = checkedOptions(options, "axis", "dtype");
    return concatenate(arrays.map((array) => this.seen(array)), axis, dtype);
  }
  max(array: Tensor, options?: ReduceOptions): Tensor {
    return reduce("max", this.seen(array), options);
  }
  mean(array: Tensor, options?: ReduceOptions): Tensor {
    return reduce("mean", this.seen(array), options);
  }
  median(array: Tensor, options?: ReduceOptions): Tensor {
    return reduce("median", this.seen(array), options);
  }
  min(array: Tensor, options?: ReduceOptions): Tensor {
    return reduce("min", this.seen(array), options);
  }
  sort(array: Tensor, options?: SortOptions): Tensor {
    return this.#sorted("values", array, options);
  }

  toString(): string {
    return `${this.constructor.name}()`;
  }

  /** What the model sees of `array`. */
  protected seen(array: Tensor): Tensor {
    return unmasked(checkedTensor(array));
  }

  #sorted(part: "values" | "indices", array: Tensor, options?: SortOptions): Tensor {
    return sorted(part, this.seen(array), checkedOptions(options, "axis", "kind").axis ?? null);
  }

  /** As in `numpy.ma`, a place is never missing: a slice without values gives 0. */
  #place(name: Reduction, array: Tensor, options?: ReduceOptions): Tensor {
    const places = reduce(name, this.seen(array), options);
    places.mask?.forEach((missing, i) => missing && (places.data[i] = 0n));
    return unmasked(places);
  }
}

/** `numpy.ma`'s results: reductions skip missing values, and sorts put them last. */
export class MaskedArrayComputationModel extends ArrayComputationModel {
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
    type = arrays.some((array) => isTensor(array) && array.mask) ? "masked" : "plain";
  }
  return AutoComputationModel.findComputationModel(type);
}

/** Hands each array to the model that is registered for its type. */
export class AutoComputationModel<T = Tensor> implements ComputationModel<T> {
  static addComputationModel<T>(
    type: ArrayType,
    model: ComputationModel<T>,
    { existOk = false }: { readonly existOk?: boolean } = {},
  ): void {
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

  argmax(array: T, options?: ReduceOptions): T {
    return modelFor(array).argmax(array, options);
  }
  argmin(array: T, options?: ReduceOptions): T {
    return modelFor(array).argmin(array, options);
  }
  argsort(array: T, options?: SortOptions): T {
    return modelFor(array).argsort(array, options);
  }
  concatenate(arrays: readonly T[], options?: JoinOptions): T {
    return modelFor(...arrays).concatenate(arrays, options);
  }
  max(array: T, options?: ReduceOptions): T {
    return modelFor(array).max(array, options);
  }
  mean(array: T, options?: ReduceOptions): T {
    return modelFor(array).mean(array, options);
  }
  median(array: T, options?: ReduceOptions): T {
    return modelFor(array).median(array, options);
  }
  min(array: T, options?: ReduceOptions): T {
    return modelFor(array).min(array, options);
  }
  sort(array: T, options?: SortOptions): T {
    return modelFor(array).sort(array, options);
  }

  toString(): string {
    const lines = [...models].map(([type, model]) => `  (${nameOf(type)}): ${model}\n`);
    return `AutoComputationModel(\n${lines.join("")})`;
  }
}
