import { InputError } from "../errors.ts";
import { type DType, isFloat, itemSize } from "../tensor/dtype.ts";
import { formatShape, type Shape } from "../tensor/tensor.ts";

/** `shape` with leading axes of 1, up to `rank`. */
export function padRank(shape: Shape, rank: number): Shape {
  return [...Array<number>(rank - shape.length).fill(1), ...shape];
}

/** An axis counted from the front, given one that may count from the end. */
export function axisOf(axis: number, rank: number): number {
  if (axis < -rank || axis >= rank) {
    throw new InputError(`axis ${axis} is out of range for a tensor with ${rank} axes`);
  }
  return axis < 0 ? axis + rank : axis;
}

/** `length` places on an axis, from `start`, `step` apart. */
export interface Span {
  readonly start: number;
  readonly length: number;
  readonly step: number;
}

/** What Python's `[start:stop:step]` picks from `n` places. */
export function spanOf(n: number, start?: number, stop?: number, step = 1): Span {
  const [low, high] = step > 0 ? [0, n] : [-1, n - 1];
  const clip = (i: number): number => Math.min(high, Math.max(low, i < 0 ? i + n : i));
  const first = step > 0 ? low : high;
  const end = step > 0 ? high : low;
  const from = start === undefined ? first : clip(start);
  const to = stop === undefined ? end : clip(stop);
  return { start: from, length: Math.max(0, Math.ceil((to - from) / step)), step };
}

/** The shape that numpy's broadcasting gives. */
export function broadcastShapes(shapes: readonly Shape[]): Shape {
  const rank = Math.max(...shapes.map((shape) => shape.length));
  return shapes.map((shape) => padRank(shape, rank)).reduce((result, shape) =>
    result.map((length, axis) => {
      if (length === shape[axis] || shape[axis] === 1) return length;
      if (length === 1) return shape[axis];
      throw new InputError(`shapes ${shapes.map(formatShape).join(" and ")} do not broadcast`);
    })
  );
}

/** torch's promotion: float beats integer beats bool, then the wider type wins. */
export function promote(a: DType, b: DType): DType {
  if (a === b || b === "bool") return a;
  if (a === "bool") return b;
  if (isFloat(a) !== isFloat(b)) return isFloat(a) ? a : b;
  const [narrow, wide] = itemSize(a) <= itemSize(b) ? [a, b] : [b, a];
  const sameKind = a[0] === b[0];
  const holdsUnsigned = wide.startsWith("int") && itemSize(wide) > itemSize(narrow);
  if (sameKind || holdsUnsigned) return wide;
  // A signed type needs twice the bits to hold an unsigned one.
  return `int${Math.min(64, itemSize(wide) * 16)}` as DType;
}
