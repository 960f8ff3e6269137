import { InputError } from "../errors.ts";
import { allocate, type Data, type DType } from "./dtype.ts";

/** The length of each axis, outermost first. A scalar's shape is empty. */
export type Shape = readonly number[];

/** One element. As in configs, a `bigint` is an integer and a `number` a float. */
export type Scalar = number | bigint | boolean;

/** Elements as nested lists; `null` is a masked element. */
export type Nested = Scalar | null | readonly Nested[];

/** A concrete, dense, row-major array. It is plain data, so it can be posted to a worker. */
export interface Tensor {
  /** The type of every element. */
  readonly dtype: DType;
  /** The length of each axis. Their product is the length of `data`. */
  readonly shape: Shape;
  /** The elements, with the last axis varying fastest. A bool is a byte, and an int64 a `bigint`. */
  readonly data: Data;
  /** A byte an element, 1 where the value is missing. The data under it means nothing. */
  readonly mask?: Uint8Array;
}

/** A named output, as known before any of it exists. */
export interface FieldSpec {
  /** The key under which it is returned, and the name of its array or column in a file. */
  readonly name: string;
  /** The type of every element. */
  readonly dtype: DType;
  /** The shape of one row: the whole field is `[rows, ...shape]`. */
  readonly shape: Shape;
  /** Whether its tensors carry a mask. */
  readonly masked: boolean;
}

export function sizeOf(shape: Shape): number {
  return shape.reduce((size, length) => size * length, 1);
}

export function sameShape(a: Shape, b: Shape): boolean {
  return a.length === b.length && a.every((length, axis) => length === b[axis]);
}

/** A shape as Python prints it. */
export function formatShape(shape: Shape): string {
  return `(${shape.join(", ")}${shape.length === 1 ? "," : ""})`;
}

/** A tensor of `values`, each converted to `dtype`. */
export function fromValues(values: ArrayLike<Scalar>, dtype: DType, shape?: Shape): Tensor {
  const data = allocate(dtype, values.length);
  const wide = dtype.endsWith("int64");
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (dtype === "bool") data[i] = Number(Number(value) !== 0);
    else if (wide) data[i] = BigInt(typeof value === "number" ? Math.trunc(value) : value);
    else data[i] = Number(value);
  }
  return { dtype, shape: shape ?? [values.length], data };
}

/** The dtype of the widest kind of value among `values`. */
function inferDType(values: readonly (Scalar | null)[]): DType {
  const kinds = new Set(values.map((value) => typeof value));
  if (kinds.has("number")) return "float32";
  if (kinds.has("bigint")) return "int64";
  return kinds.has("boolean") ? "bool" : "float32";
}

/** A tensor of nested lists. Without `dtype` it is bool, int64 or float32, as in torch. */
export function fromNested(nested: Nested, dtype?: DType): Tensor {
  const shape: number[] = [];
  for (let level = nested; Array.isArray(level); level = level[0]) shape.push(level.length);
  const flat: (Scalar | null)[] = [];
  const visit = (level: Nested, axis: number): void => {
    const fits = Array.isArray(level) ? level.length === shape[axis] : axis >= shape.length;
    if (!fits) {
      throw new InputError(`the lists are ragged: the first ones have shape ${formatShape(shape)}`);
    }
    if (Array.isArray(level)) level.forEach((item) => visit(item, axis + 1));
    else flat.push(level as Scalar | null);
  };
  visit(nested, 0);
  dtype ??= inferDType(flat);
  const tensor = fromValues(flat.map((value) => value ?? 0), dtype, shape);
  if (!flat.includes(null)) return tensor;
  return { ...tensor, mask: Uint8Array.from(flat, (value) => Number(value === null)) };
}

/** A tensor as nested lists, like numpy's `tolist`. 64-bit integers are `bigint`s, masked values null. */
export function toNested({ dtype, shape, data, mask }: Tensor): Nested {
  let next = 0;
  const build = (axis: number): Nested => {
    if (axis < shape.length) return Array.from({ length: shape[axis] }, () => build(axis + 1));
    const i = next;
    next += 1;
    if (mask?.[i]) return null;
    return dtype === "bool" ? data[i] !== 0 : data[i];
  };
  return build(0);
}

/** Rows `start` up to `stop`, without a copy. */
export function sliceRows(tensor: Tensor, start: number, stop: number): Tensor {
  const shape = tensor.shape.slice(1);
  const width = sizeOf(shape);
  return {
    dtype: tensor.dtype,
    shape: [stop - start, ...shape],
    data: tensor.data.subarray(start * width, stop * width),
    mask: tensor.mask?.subarray(start * width, stop * width),
  };
}
