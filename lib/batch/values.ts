/** Checks and converts what callers pass. */
import { demand, InputError } from "../errors.ts";
import { allocate, type Data, type DType, DTYPES } from "../tensor/dtype.ts";
import { formatShape, fromNested, type Nested, sizeOf, type Tensor } from "../tensor/tensor.ts";

/** A tensor, a typed array, nested lists or a scalar. */
export type ArrayValues = Tensor | Data | Nested;

/** A list of integers. */
export type Index = ArrayValues;

export function isTensor(value: unknown): value is Tensor {
  const { data, shape } = (value ?? {}) as Partial<Tensor>;
  return ArrayBuffer.isView(data) && Array.isArray(shape);
}

export function checkedType(dtype: DType): DType {
  if (DTYPES.includes(dtype)) return dtype;
  throw new InputError(`unknown dtype "${dtype}"`, { hint: `use one of ${DTYPES.join(", ")}` });
}

/** The class of the typed arrays that hold `dtype`. */
function arrayOf(dtype: DType): new () => unknown {
  return allocate(dtype, 0).constructor as new () => unknown;
}

/** `value`, if it is a tensor whose parts agree: ONNX Runtime reads as much as the shape says. */
export function checkedTensor(value: unknown): Tensor {
  if (!isTensor(value)) {
    throw new InputError("expected a tensor, with a dtype, a shape and a typed array of data");
  }
  const { dtype, shape, data, mask } = value;
  const size = sizeOf(shape);
  const array = arrayOf(checkedType(dtype));
  if (!(data instanceof array)) {
    throw new InputError(`the data of a ${dtype} tensor must be a ${array.name}`);
  }
  const natural = shape.every((length) => Number.isInteger(length) && length >= 0);
  const maskFits = !mask || mask.length === size;
  if (!natural || data.length !== size || !maskFits) {
    const what = mask && data.length === size
      ? `${mask.length} mask bytes`
      : `${data.length} values`;
    throw new InputError(`a tensor of shape ${formatShape(shape)} cannot have ${what}`);
  }
  return value;
}

/** The dtype that numpy gives nested lists: a number is a float64 and a bigint an int64. */
function listType(nested: Nested): DType {
  const types = new Set<string>();
  const visit = (item: unknown): void => {
    if (Array.isArray(item)) item.forEach(visit);
    else if (item !== null) types.add(typeof item);
  };
  visit(nested);
  const odd = [...types].find((type) => !["number", "bigint", "boolean"].includes(type));
  if (odd) throw new InputError(`expected a tensor or nested lists of numbers, and found ${odd}`);
  if (types.has("number") || types.size === 0) return "float64";
  return types.has("bigint") ? "int64" : "bool";
}

/** A typed array as a tensor of one axis, without a copy. */
function vector(data: Data): Tensor {
  const dtype = DTYPES.find((each) => each !== "bool" && data instanceof arrayOf(each));
  demand(dtype, [], `a ${data.constructor.name} has no dtype`);
  return { dtype, shape: [data.length], data };
}

/** A tensor or a typed array as it is, or nested lists as a tensor of `dtype`. */
export function toTensor(value: ArrayValues, dtype?: DType): Tensor {
  if (isTensor(value)) return checkedTensor(value);
  if (ArrayBuffer.isView(value)) return vector(value);
  const own = listType(value);
  return fromNested(value, checkedType(dtype ?? own));
}

/** A copy that shares no memory. */
export function copyOf({ dtype, shape, data, mask }: Tensor): Tensor {
  return { dtype, shape, data: data.slice(), ...mask && { mask: mask.slice() } };
}

/** `x` with one axis, without a copy. */
export function flattened(x: Tensor): Tensor {
  return { ...x, shape: [x.data.length] };
}
