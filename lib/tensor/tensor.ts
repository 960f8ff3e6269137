import { InputError } from "../errors.ts";
import { allocate, type Data, type DType } from "./dtype.ts";

export type Shape = readonly number[];

/** One element. As in configs, a `bigint` is an integer and a `number` a float. */
export type Scalar = number | bigint | boolean;

/** Elements as nested lists; `null` is a masked element. */
export type Nested = Scalar | null | readonly Nested[];

/** A concrete, dense, row-major array. It is plain data, so it can be posted to a worker. */
export interface Tensor {
  readonly dtype: DType;
  readonly shape: Shape;
  readonly data: Data;
  /** A byte an element, 1 where the value is missing. The data under it means nothing. */
  readonly mask?: Uint8Array;
}

/** A named output, as known before any of it exists. */
export interface FieldSpec {
  readonly name: string;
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

/** A tensor of nested lists. Without `dtype` it is bool, int64 or float32, as in torch. */
export function fromNested(nested: Nested, dtype?: DType): Tensor {
  const shape: number[] = [];
  for (let level = nested; Array.isArray(level); level = level[0]) shape.push(level.length);
  const flat: (Scalar | null)[] = [];
  const visit = (level: Nested, axis: number): void => {
    if (Array.isArray(level) ? level.length !== shape[axis] : axis < shape.length) {
      throw new InputError(`the lists are ragged: the first ones have shape ${formatShape(shape)}`);
    }
    if (Array.isArray(level)) level.forEach((item) => visit(item, axis + 1));
    else flat.push(level as Scalar | null);
  };
  visit(nested, 0);
  const has = (type: string): boolean => flat.map((value): string => typeof value).includes(type);
  dtype ??= has("number")
    ? "float32"
    : has("bigint")
    ? "int64"
    : has("boolean")
    ? "bool"
    : "float32";
  const tensor = fromValues(flat.map((value) => value ?? 0), dtype, shape);
  if (!flat.includes(null)) return tensor;
  return { ...tensor, mask: Uint8Array.from(flat, (value) => Number(value === null)) };
}

export function toNested({ dtype, shape, data, mask }: Tensor): Nested {
  let next = 0;
  const build = (axis: number): Nested => {
    if (axis < shape.length) return Array.from({ length: shape[axis] }, () => build(axis + 1));
    const i = next++;
    return mask?.[i] ? null : dtype === "bool" ? data[i] !== 0 : data[i];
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
