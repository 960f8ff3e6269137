import { demand } from "../../errors.ts";
import { allClose, allEqual } from "../../ops/compare.ts";
import { requireInteger } from "../../ops/slicing.ts";
import type { DType } from "../../tensor/dtype.ts";
import {
  formatShape,
  fromValues,
  type Nested,
  sameShape,
  type Shape,
  type Tensor,
  toNested,
} from "../../tensor/tensor.ts";
import { compute } from "../eager.ts";
import { checkedOptions } from "../../options.ts";
import { type ArrayValues, copyOf, toTensor } from "../values.ts";
import { formatValues } from "./format.ts";

/** A batch, a tensor, a typed array, nested lists or a scalar. */
export type BatchLike = ArrayBase | ArrayValues;

/** Says which axis of the data counts the items of the batch. */
export interface BatchAxisOptions {
  /** 0 by default. */
  readonly batchAxis?: number;
}

/** How far apart `allclose` lets two values be. */
export interface CloseOptions {
  /** The share of the other value by which one may be off; 1e-5 by default. */
  readonly rtol?: number;
  /** The amount by which a value may be off besides; 1e-8 by default. */
  readonly atol?: number;
  /** Whether NaN is close to NaN; false by default. */
  readonly equalNan?: boolean;
}

/** Refuses a batch axis that `data` does not have. */
export function checkDataAndAxis(data: Tensor, batchAxis: number): void {
  const rank = data.shape.length;
  demand(rank > 0, "data", "must have at least one axis");
  requireInteger(batchAxis, "batchAxis", 0);
  demand(batchAxis < rank, "batchAxis", `must be less than the ${rank} axes, got ${batchAxis}`);
}

/** The batch axes of those `values` that are batches. */
export function getBatchAxes(values: Iterable<unknown>): Set<number> {
  const batches = [...values].filter((value) => value instanceof ArrayBase);
  return new Set(batches.map((batch) => batch.batchAxis));
}

/** Refuses more than one batch axis. */
export function checkSameBatchAxis(axes: ReadonlySet<number>): void {
  demand(axes.size <= 1, [], `the batch axes differ: ${[...axes].join(" and ")}`);
}

export function tensorOf(value: BatchLike, dtype?: DType): Tensor {
  return toTensor(value instanceof ArrayBase ? value.data : value, dtype);
}

/** What a `BatchedArray` holds, and how it is copied, compared and shown. */
export abstract class ArrayBase {
  /** The axis that counts the items, on which the `AlongBatch` methods work. */
  readonly batchAxis: number;
  #data: Tensor;

  /** A tensor is not copied. In nested lists a number is a float64 and a bigint an int64. */
  constructor(data: ArrayValues, options?: BatchAxisOptions) {
    const { batchAxis = 0 } = checkedOptions(options, "batchAxis");
    this.#data = toTensor(data);
    this.batchAxis = batchAxis;
    checkDataAndAxis(this.#data, batchAxis);
  }

  /** The tensor itself, not a copy. */
  get data(): Tensor {
    return this.#data;
  }
  /** The type of every value, by numpy's name for it. */
  get dtype(): DType {
    return this.#data.dtype;
  }
  /** The length of each axis, the batch axis among them. */
  get shape(): Shape {
    return this.#data.shape;
  }
  /** How many axes there are: at least 1. */
  get ndim(): number {
    return this.shape.length;
  }
  /** How many values there are, over all axes. */
  get size(): number {
    return this.#data.data.length;
  }
  /** The length of the batch axis. */
  get batchSize(): number {
    return this.shape[this.batchAxis];
  }

  /** The same as `data`: the tensor is not copied. */
  toData(): Tensor {
    return this.#data;
  }
  /** The values as nested lists, with null for a missing one. */
  toList(): Nested {
    return toNested(this.#data);
  }
  /** A copy that shares no memory. */
  copy(): this {
    return this.wrap(copyOf(this.#data));
  }
  /** The same as `copy`. */
  clone(): this {
    return this.copy();
  }

  /** Whether `other` is a batch with the same batch axis, dtype, shape and values. */
  allequal(other: unknown): boolean {
    if (!this.#isLike(other)) return false;
    const equal = compute(["allequal"], [this.#data, other.data], allEqual);
    return equal.data[0] === 1;
  }
  /** As `allequal`, but a value may be off by `atol + rtol * |other|`. */
  allclose(other: unknown, options?: CloseOptions): boolean {
    const given = checkedOptions(options, "rtol", "atol", "equalNan");
    const { rtol = 1e-5, atol = 1e-8, equalNan = false } = given;
    if (!this.#isLike(other)) return false;
    const tolerances = [rtol, atol].map((x) => fromValues([x], "float64", []));
    const inputs = [this.#data, other.data, ...tolerances];
    const close = compute(
      ["allclose", equalNan],
      inputs,
      (a, b, rtol, atol) => allClose(a, b, rtol, atol, equalNan),
    );
    return close.data[0] === 1;
  }

  /** One line, without the values. */
  summary(): string {
    const { dtype, shape, batchAxis } = this;
    return `BatchedArray(dtype=${dtype}, shape=${formatShape(shape)}, batch_axis=${batchAxis})`;
  }
  /** The values, much as numpy prints them. Of a large batch, only the ends of each axis. */
  toString(): string {
    const { dtype, batchAxis } = this;
    const usual = ["float64", "int64", "bool"].includes(dtype);
    const values = formatValues(this.#data, "array(".length);
    const dtypeNote = usual ? "" : `, dtype=${dtype}`;
    return `array(${values}${dtypeNote}, batch_axis=${batchAxis})`;
  }
  /** Makes `console.log` show what `toString` gives. */
  [Symbol.for("Deno.customInspect")](): string {
    return this.toString();
  }

  /** A batch of this class and batch axis. */
  protected wrap(data: Tensor): this {
    const Own = this.constructor as new (data: Tensor, options: BatchAxisOptions) => this;
    return new Own(data, { batchAxis: this.batchAxis });
  }
  /** Makes `data` the tensor of this batch, unchecked. */
  protected replace(data: Tensor): void {
    this.#data = data;
  }
  /** The tensor of an operand, which must have this batch axis if it is a batch. */
  protected operand(other: BatchLike): Tensor {
    if (other instanceof ArrayBase) checkSameBatchAxis(getBatchAxes([this, other]));
    return tensorOf(other);
  }

  #isLike(other: unknown): other is ArrayBase {
    if (!(other instanceof ArrayBase) || other.batchAxis !== this.batchAxis) return false;
    return other.dtype === this.dtype && sameShape(other.shape, this.shape);
  }
}
