import { type DType, isFloat } from "../tensor/dtype.ts";
import { fromValues, type Scalar, type Shape, sizeOf } from "../tensor/tensor.ts";
import { bounds } from "./bounds.ts";
import { take, takeAlong } from "./gather.ts";
import * as layout from "./layout.ts";
import { type Attributes, constantNode, integers, type Node, picks } from "./node.ts";
import { ONNX_TYPES } from "./onnx_types.ts";
import { axisOf, promote, spanOf } from "./shapes.ts";

/** A scalar operand takes the dtype of the tensors beside it, unless it would lose its fraction. */
export type Operand = Sym | Scalar;

/** The dtype in which `operands` meet. */
export function commonType(operands: readonly Operand[]): DType {
  const tensors = operands.filter((x) => x instanceof Sym).map((x) => x.dtype);
  const dtype = tensors.reduce(promote, "bool");
  if (isFloat(dtype)) return dtype;
  const numbers = operands.filter((x) => typeof x === "number" || typeof x === "bigint");
  if (numbers.some((x) => typeof x === "number" && !Number.isSafeInteger(x))) return "float32";
  return dtype === "bool" && numbers.length ? "int64" : dtype;
}

/** `x` as a tensor of `dtype`. */
export function lift(x: Operand, dtype: DType): Sym {
  return x instanceof Sym ? x.cast(dtype) : new Sym(constantNode(fromValues([x], dtype, [])));
}

/** An elementwise ONNX op on `operands` cast to `dtype`. A result is missing where an operand is. */
export function pointwise(
  op: string,
  operands: readonly Operand[],
  dtype: DType = commonType(operands),
  result: DType = dtype,
  attributes?: Attributes,
): Sym {
  const inputs = operands.map((x) => lift(x, dtype));
  const nodes = inputs.map((x) => x.node);
  const values = new Sym(layout.elementwise(op, nodes, result, attributes));
  const masks = inputs.flatMap((x) => x.mask ?? []);
  return masks.reduce((x, mask) => x.maskedWhere(mask), values);
}

/** ONNX Runtime's vectorised int64 minimum and maximum misorder values past 32 bits: 2^32 - 1 < 6. */
function defeatsMinMax(x: Sym): boolean {
  return x.dtype === "int64" && bounds(x).some((bound) => Math.abs(bound) >= 2 ** 31);
}

/**
 * A symbolic tensor: its methods compute nothing, and add nodes to a graph. Broadcasting is
 * numpy's and promotion is torch's. Elementwise and layout methods carry the mask along; the others
 * see missing floats as NaN. A method never changes its tensor, and gives a new one.
 */
export class Sym {
  /** @internal */
  readonly node: Node;
  /** A bool tensor of the same shape, true where the value is missing. */
  readonly mask?: Sym;

  /** @internal */
  constructor(node: Node, mask?: Sym) {
    this.node = node;
    this.mask = mask;
  }

  /** The type of the elements. */
  get dtype(): DType {
    return this.node.dtype;
  }
  /** The length of each axis, which is known while the graph is built. */
  get shape(): Shape {
    return this.node.shape;
  }
  /** The number of axes. */
  get rank(): number {
    return this.node.shape.length;
  }

  /** The values under the mask, with no mask. */
  unmasked(): Sym {
    return this.mask ? new Sym(this.node) : this;
  }
  /** Also missing wherever `missing` is true. */
  maskedWhere(missing: Sym): Sym {
    const mask = missing.filled(true).broadcastTo(this.shape);
    return new Sym(this.node, this.mask?.or(mask) ?? mask);
  }
  /** With `value` in place of the missing values, and no mask. */
  filled(value: Operand = isFloat(this.dtype) ? NaN : false): Sym {
    return this.mask ? this.mask.where(value, this.unmasked()) : this;
  }

  /** The values as `dtype`. A float loses its fraction on the way to an integer. */
  cast(dtype: DType): Sym {
    if (dtype === this.dtype) return this;
    return pointwise("Cast", [this], this.dtype, dtype, { to: ONNX_TYPES[dtype] });
  }
  /** Itself if it is a float, else as float32. */
  float(): Sym {
    return isFloat(this.dtype) ? this : this.cast("float32");
  }
  /** States that every value lies in `[low, high]`, for `bounds` to use. Nothing is checked. */
  within(low: number, high: number): Sym {
    return pointwise("Within", [this], this.dtype, this.dtype, { range: [low, high] });
  }
  /** As the test of `where`, in its rank: a tile in which it is all false does not compute `yes`. */
  seldom(): Sym {
    return pointwise("Seldom", [this], "bool");
  }

  /** `this + other`. Of two bools, whether either is true. */
  add(other: Operand): Sym {
    return this.#arithmetic("Add", other, 0);
  }
  /** `this - other`. */
  sub(other: Operand): Sym {
    return this.#arithmetic("Sub", other, 0);
  }
  /** `this * other`. A bool counts as 0 or 1. */
  mul(other: Operand): Sym {
    return this.#arithmetic("Mul", other, 1);
  }
  /** True division: integers give floats. */
  div(other: Operand): Sym {
    const dividend = isFloat(commonType([this, other])) ? this : this.float();
    return dividend.#arithmetic("Div", other, 1);
  }
  /** Integer division toward zero. The divisor must not be 0. */
  quotient(other: Operand): Sym {
    return this.#arithmetic("Div", other, 1);
  }
  /** The remainder with the sign of the dividend. An integer divisor must not be 0. */
  fmod(other: Operand): Sym {
    const dtype = commonType([this, other]);
    if (isFloat(dtype)) return pointwise("Mod", [this, other], dtype, dtype, { fmod: 1 });
    // ONNX Runtime takes integer `fmod` through doubles, which is wrong past 2^53.
    return this.sub(this.quotient(other).mul(other));
  }
  /** `this ** exponent`, as floats. Far slower than `mul`, `sqrt` or `exp`. */
  pow(exponent: Operand): Sym {
    return pointwise("Pow", [this.float(), exponent]);
  }
  /** The lesser of each pair of values. */
  minimum(other: Operand): Sym {
    return this.#extreme("Min", other);
  }
  /** The greater of each pair of values. */
  maximum(other: Operand): Sym {
    return this.#extreme("Max", other);
  }
  /** Each value moved into `[low, high]`. Where the bounds cross, `high` wins. */
  clamp(low: Operand, high: Operand): Sym {
    return this.maximum(low).minimum(high);
  }

  /** `-this`. */
  neg(): Sym {
    return pointwise("Neg", [this]);
  }
  /** The magnitude of each value, in the same dtype. */
  abs(): Sym {
    return pointwise("Abs", [this]);
  }
  /** Rounded down, in the same dtype. */
  floor(): Sym {
    return this.#rounded("Floor");
  }
  /** Rounded up, in the same dtype. */
  ceil(): Sym {
    return this.#rounded("Ceil");
  }
  /** Rounded to the nearest whole number. Halves go to the even neighbour. */
  round(): Sym {
    return this.#rounded("Round");
  }
  /** `1 / this`. Integers give float32. */
  reciprocal(): Sym {
    return pointwise("Reciprocal", [this.float()]);
  }
  /** The square root, NaN below 0. Integers give float32. */
  sqrt(): Sym {
    return pointwise("Sqrt", [this.float()]);
  }
  /** e to the power of each value. Integers give float32. */
  exp(): Sym {
    return pointwise("Exp", [this.float()]);
  }
  /** The natural logarithm: -Infinity at 0, and NaN below. Integers give float32. */
  log(): Sym {
    return pointwise("Log", [this.float()]);
  }
  /** The sine of an angle in radians. Integers give float32. */
  sin(): Sym {
    return pointwise("Sin", [this.float()]);
  }
  /** The cosine of an angle in radians. Integers give float32. */
  cos(): Sym {
    return pointwise("Cos", [this.float()]);
  }

  /** `this < other`, as bools. */
  lt(other: Operand): Sym {
    return this.#compare("Less", other);
  }
  /** `this <= other`, as bools. */
  le(other: Operand): Sym {
    return this.#compare("LessOrEqual", other);
  }
  /** `this > other`, as bools. */
  gt(other: Operand): Sym {
    return this.#compare("Greater", other);
  }
  /** `this >= other`, as bools. */
  ge(other: Operand): Sym {
    return this.#compare("GreaterOrEqual", other);
  }
  /** `this == other`, as bools. NaN equals nothing. */
  eq(other: Operand): Sym {
    return this.#compare("Equal", other);
  }
  /** `this != other`, as bools. */
  ne(other: Operand): Sym {
    return this.eq(other).not();
  }
  /** True where the value is NaN. A missing value stays missing. */
  isNaN(): Sym {
    return this.ne(this);
  }
  /** True where neither is 0 or false. */
  and(other: Operand): Sym {
    return pointwise("And", [this, other], "bool");
  }
  /** True where either is other than 0 or false. */
  or(other: Operand): Sym {
    return pointwise("Or", [this, other], "bool");
  }
  /** True where the value is 0 or false. */
  not(): Sym {
    return pointwise("Not", [this], "bool");
  }
  /** `yes` where this is true, else `no`. Two plain numbers give int64 if both are whole. */
  where(yes: Operand, no: Operand): Sym {
    const dtype = commonType([yes, no]);
    const test = this.cast("bool").unmasked();
    const a = lift(yes, dtype);
    const b = lift(no, dtype);
    let result = dtype === "bool"
      ? test.and(a.unmasked()).or(test.not().and(b.unmasked()))
      : new Sym(layout.elementwise("Where", [test.node, a.node, b.node], dtype));
    if (a.mask || b.mask) {
      const chosenIsMissing = test.where(a.mask ?? false, b.mask ?? false);
      result = result.maskedWhere(chosenIsMissing);
    }
    return this.mask ? result.maskedWhere(this.mask) : result;
  }

  /** The same elements, in row-major order, in `shape`. One length may be -1, for the rest. */
  reshape(shape: Shape): Sym {
    const rest = sizeOf(this.shape) / Math.abs(sizeOf(shape));
    const lengths = shape.map((length) => length < 0 ? rest : length);
    return this.#moved((node) => layout.reshape(node, lengths));
  }
  /** With a new axis of length 1 at `axis`. A negative axis counts from the end. */
  unsqueeze(axis: number): Sym {
    return this.reshape(this.shape.toSpliced(axisOf(axis, this.rank + 1), 0, 1));
  }
  /** Without `axis`, which must have length 1. */
  squeeze(axis: number): Sym {
    return this.reshape(this.shape.toSpliced(axisOf(axis, this.rank), 1));
  }
  /** With trailing axes of 1 up to `rank`, so that a value for each row broadcasts along rows. */
  toRank(rank: number): Sym {
    return this.reshape([...this.shape, ...Array<number>(rank - this.rank).fill(1)]);
  }
  /** Repeated to `shape`. It is free: what follows is computed before it wherever it can be. */
  broadcastTo(shape: Shape): Sym {
    return this.#moved((node) => layout.expand(node, shape));
  }
  /** Undoes broadcasting: the axes along which values are known to repeat get length 1. */
  compact(): Sym {
    return this.mask ? this : new Sym(layout.compact(this.node));
  }
  /** With its axes reordered: axis `i` of the result is axis `order[i]` of this. */
  transpose(order: readonly number[]): Sym {
    return this.#moved((node) => layout.transpose(node, order));
  }
  /** With the axis `from` at `to`, and the others in their order. */
  moveAxis(from: number, to: number): Sym {
    const axis = axisOf(from, this.rank);
    const others = [...this.shape.keys()].toSpliced(axis, 1);
    return this.transpose(others.toSpliced(axisOf(to, this.rank), 0, axis));
  }
  /** Python's `[start:stop:step]` along `axis`. */
  slice(axis: number, start?: number, stop?: number, step = 1): Sym {
    axis = axisOf(axis, this.rank);
    const { start: from, length } = spanOf(this.shape[axis], start, stop, step);
    return this.#moved((node) => layout.slice(node, axis, from, length, step));
  }
  /** The slice at `index`, without that axis. */
  select(axis: number, index: number): Sym {
    const stop = index === -1 ? undefined : index + 1;
    return this.slice(axis, index, stop).squeeze(axis);
  }
  /** Repeated along `axis` to `length`. Elementwise math on equal repeats is done once a period. */
  cycle(axis: number, length: number): Sym {
    return this.#moved((node) => layout.cycle(node, axisOf(axis, this.rank), length));
  }
  /** numpy's `take`. The indices must be in range. */
  take(indices: Sym, axis: number): Sym {
    const places = indices.filled().cast("int64").node;
    return this.#moved((node) => take(node, places, axisOf(axis, this.rank)));
  }
  /** numpy's `take_along_axis`. The indices have this rank, and must be in range. */
  takeAlong(indices: Sym, axis: number): Sym {
    const picksSingles = sizeOf(this.shape.slice(axisOf(axis, this.rank) + 1)) === 1;
    const staysNarrow = picksSingles && indices.dtype === "int32";
    const places = indices.filled().cast(staysNarrow ? "int32" : "int64").node;
    return this.#moved((node) => takeAlong(node, places, axisOf(axis, this.rank)));
  }

  /** The sum along `axis`, which is kept with length 1. ONNX Runtime's own NaN rules apply. */
  sum(axis: number): Sym {
    return this.#reduced("ReduceSum", axis);
  }
  /** The least value along `axis`, which is kept with length 1. */
  min(axis: number): Sym {
    return this.#reducedExtreme("Min", axis);
  }
  /** The greatest value along `axis`, which is kept with length 1. */
  max(axis: number): Sym {
    return this.#reducedExtreme("Max", axis);
  }
  /** The running sum along `axis`, in its own dtype. Over a long axis, cast to float64 first. */
  cumsum(axis: number): Sym {
    axis = axisOf(axis, this.rank);
    // Along the last axis the kernel is scalar. Two transposes cost less, and add in the same order.
    const { shape } = layout.compact(this.node);
    if (sizeOf(shape.slice(axis + 1)) < 4 && sizeOf(shape.slice(0, axis)) >= 8) {
      return this.moveAxis(axis, 0).cumsum(0).moveAxis(0, axis);
    }
    return this.#along(axis, (core) => ({
      op: "CumSum",
      inputs: [core, lift(axis, "int64").node],
      dtype: core.dtype,
      shape: core.shape,
    }));
  }

  #arithmetic(op: string, other: Operand, neutral?: number): Sym {
    const dtype = commonType([this, other]);
    if (other === neutral) return this.cast(dtype);
    if (dtype === "bool") return pointwise(op, [this, other], "int32").cast("bool");
    return pointwise(op, [this, other], dtype);
  }
  #extreme(op: "Min" | "Max", other: Operand): Sym {
    const plain = this.#arithmetic(op, other);
    const b = lift(other, plain.dtype);
    if (![this.cast(plain.dtype), b].some(defeatsMinMax)) return plain;
    const wins = op === "Min" ? this.lt(b) : this.gt(b);
    return wins.where(this, b).within(...bounds(plain));
  }
  #reducedExtreme(op: "Min" | "Max", axis: number): Sym {
    if (!defeatsMinMax(this)) return this.#reduced(`Reduce${op}`, axis);
    axis = axisOf(axis, this.rank);
    return this.#along(axis, (core) => {
      const type = { dtype: core.dtype, shape: core.shape.with(axis, 1) };
      const attributes = { axis, largest: Number(op === "Max") };
      return picks({ op: "TopK", inputs: [core, integers([1])], attributes }, [type, type])[0];
    }).within(...bounds(this.filled()));
  }
  #compare(op: string, other: Operand): Sym {
    const dtype = commonType([this, other]);
    return pointwise(op, [this, other], dtype === "bool" ? "int32" : dtype, "bool");
  }
  #rounded(op: string): Sym {
    return isFloat(this.dtype) ? pointwise(op, [this]) : this;
  }
  #moved(move: (node: Node) => Node): Sym {
    return new Sym(move(this.node), this.mask && new Sym(move(this.mask.node)));
  }
  #along(axis: number, make: (core: Node) => Node): Sym {
    const values = this.filled().cast(this.dtype === "bool" ? "int64" : this.dtype);
    return new Sym(layout.along(values.node, axis, make));
  }
  #reduced(op: string, axis: number): Sym {
    axis = axisOf(axis, this.rank);
    return this.#along(axis, (core) => ({
      op,
      inputs: [core, integers([axis])],
      dtype: core.dtype,
      shape: core.shape.with(axis, 1),
    }));
  }
}
