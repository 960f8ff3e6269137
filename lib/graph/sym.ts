import { type DType, isFloat } from "../tensor/dtype.ts";
import { fromValues, type Scalar, type Shape, sizeOf } from "../tensor/tensor.ts";
import { bounds } from "./bounds.ts";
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
  const masks = inputs.flatMap((x) => x.mask ?? []);
  return masks.reduce(
    (x, mask) => x.maskedWhere(mask),
    new Sym(layout.elementwise(op, inputs.map((x) => x.node), result, attributes)),
  );
}

/** ONNX Runtime's vectorised int64 minimum and maximum misorder values past 32 bits: 2^32 - 1 < 6. */
function defeatsMinMax(x: Sym): boolean {
  return x.dtype === "int64" && bounds(x).some((bound) => Math.abs(bound) >= 2 ** 31);
}

/**
 * A symbolic tensor: its methods compute nothing, and add nodes to a graph. Broadcasting is
 * numpy's and promotion is torch's. Elementwise and layout methods carry the mask along; the others
 * see missing floats as NaN.
 */
export class Sym {
  /** `mask` is a bool tensor of the same shape, true where the value is missing. */
  constructor(readonly node: Node, readonly mask?: Sym) {}

  get dtype(): DType {
    return this.node.dtype;
  }
  get shape(): Shape {
    return this.node.shape;
  }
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

  add(other: Operand): Sym {
    return this.#arithmetic("Add", other, 0);
  }
  sub(other: Operand): Sym {
    return this.#arithmetic("Sub", other, 0);
  }
  mul(other: Operand): Sym {
    return this.#arithmetic("Mul", other, 1);
  }
  /** True division: integers give floats. */
  div(other: Operand): Sym {
    return (isFloat(commonType([this, other])) ? this : this.float()).#arithmetic("Div", other, 1);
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
  /** For floats. Far slower than `mul`, `sqrt` or `exp`. */
  pow(exponent: Operand): Sym {
    return pointwise("Pow", [this.float(), exponent]);
  }
  minimum(other: Operand): Sym {
    return this.#extreme("Min", other);
  }
  maximum(other: Operand): Sym {
    return this.#extreme("Max", other);
  }
  clamp(low: Operand, high: Operand): Sym {
    return this.maximum(low).minimum(high);
  }

  neg(): Sym {
    return pointwise("Neg", [this]);
  }
  abs(): Sym {
    return pointwise("Abs", [this]);
  }
  floor(): Sym {
    return this.#rounded("Floor");
  }
  ceil(): Sym {
    return this.#rounded("Ceil");
  }
  /** Halves go to the even neighbour. */
  round(): Sym {
    return this.#rounded("Round");
  }
  reciprocal(): Sym {
    return pointwise("Reciprocal", [this.float()]);
  }
  sqrt(): Sym {
    return pointwise("Sqrt", [this.float()]);
  }
  exp(): Sym {
    return pointwise("Exp", [this.float()]);
  }
  log(): Sym {
    return pointwise("Log", [this.float()]);
  }
  sin(): Sym {
    return pointwise("Sin", [this.float()]);
  }
  cos(): Sym {
    return pointwise("Cos", [this.float()]);
  }

  lt(other: Operand): Sym {
    return this.#compare("Less", other);
  }
  le(other: Operand): Sym {
    return this.#compare("LessOrEqual", other);
  }
  gt(other: Operand): Sym {
    return this.#compare("Greater", other);
  }
  ge(other: Operand): Sym {
    return this.#compare("GreaterOrEqual", other);
  }
  eq(other: Operand): Sym {
    return this.#compare("Equal", other);
  }
  ne(other: Operand): Sym {
    return this.eq(other).not();
  }
  isNaN(): Sym {
    return this.ne(this);
  }
  and(other: Operand): Sym {
    return pointwise("And", [this, other], "bool");
  }
  or(other: Operand): Sym {
    return pointwise("Or", [this, other], "bool");
  }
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
    if (a.mask || b.mask) result = result.maskedWhere(test.where(a.mask ?? false, b.mask ?? false));
    return this.mask ? result.maskedWhere(this.mask) : result;
  }

  /** One length may be -1. */
  reshape(shape: Shape): Sym {
    const rest = sizeOf(this.shape) / Math.abs(sizeOf(shape));
    return this.#moved((node) => layout.reshape(node, shape.map((n) => n < 0 ? rest : n)));
  }
  unsqueeze(axis: number): Sym {
    return this.reshape(this.shape.toSpliced(axisOf(axis, this.rank + 1), 0, 1));
  }
  squeeze(axis: number): Sym {
    return this.reshape(this.shape.toSpliced(axisOf(axis, this.rank), 1));
  }
  /** With trailing axes of 1 up to `rank`, so that a value for each row broadcasts along rows. */
  toRank(rank: number): Sym {
    return this.reshape([...this.shape, ...Array<number>(rank - this.rank).fill(1)]);
  }
  /** Free: what follows is computed before the broadcast wherever it can be. */
  broadcastTo(shape: Shape): Sym {
    return this.#moved((node) => layout.expand(node, shape));
  }
  /** Undoes broadcasting: the axes along which values are known to repeat get length 1. */
  compact(): Sym {
    return this.mask ? this : new Sym(layout.compact(this.node));
  }
  transpose(order: readonly number[]): Sym {
    return this.#moved((node) => layout.transpose(node, order));
  }
  moveAxis(from: number, to: number): Sym {
    const axis = axisOf(from, this.rank);
    return this.transpose(
      [...this.shape.keys()].toSpliced(axis, 1).toSpliced(axisOf(to, this.rank), 0, axis),
    );
  }
  /** Python's `[start:stop:step]` along `axis`. */
  slice(axis: number, start?: number, stop?: number, step = 1): Sym {
    axis = axisOf(axis, this.rank);
    const { start: from, length } = spanOf(this.shape[axis], start, stop, step);
    return this.#moved((node) => layout.slice(node, axis, from, length, step));
  }
  /** The slice at `index`, without that axis. */
  select(axis: number, index: number): Sym {
    return this.slice(axis, index, index + 1 || undefined).squeeze(axis);
  }
  /** Repeated along `axis` to `length`. Elementwise math on equal repeats is done once a period. */
  cycle(axis: number, length: number): Sym {
    return this.#moved((node) => layout.cycle(node, axisOf(axis, this.rank), length));
  }
  /** numpy's `take`. The indices must be in range. */
  take(indices: Sym, axis: number): Sym {
    const places = indices.filled().cast("int64").node;
    return this.#moved((node) => layout.take(node, places, axisOf(axis, this.rank)));
  }
  /** numpy's `take_along_axis`. The indices have this rank, and must be in range. */
  takeAlong(indices: Sym, axis: number): Sym {
    const places = indices.filled().cast("int64").node;
    return this.#moved((node) => layout.takeAlong(node, places, axisOf(axis, this.rank)));
  }

  /** Like `min` and `max`, it keeps the axis, with length 1. ONNX Runtime's own NaN rules apply. */
  sum(axis: number): Sym {
    return this.#reduced("ReduceSum", axis);
  }
  min(axis: number): Sym {
    return this.#reducedExtreme("Min", axis);
  }
  max(axis: number): Sym {
    return this.#reducedExtreme("Max", axis);
  }
  /** Accumulates in its own dtype; cast to float64 first to match torch over long axes. */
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
    return (op === "Min" ? this.lt(b) : this.gt(b)).where(this, b).within(...bounds(plain));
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
