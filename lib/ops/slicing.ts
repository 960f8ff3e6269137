/** Cutting an axis into parts, and picking places on it. */
import { demand } from "../errors.ts";
import { apply, lift, type Span, Sym } from "../graph/mod.ts";

/** Parts of `lengths`, one after the other. */
function adjacent(lengths: readonly number[]): Span[] {
  const spans: Span[] = [];
  let start = 0;
  for (const length of lengths) {
    spans.push({ start, length, step: 1 });
    start += length;
  }
  return spans;
}

/** Refuses the parameter `key` unless it is an integer of at least `least`. */
export function requireInteger(value: number, key: string, least = -Infinity): void {
  demand(Number.isSafeInteger(value), key, `expected an integer, got ${value}`);
  demand(value >= least, key, `must be at least ${least}, got ${value}`);
}

/** Parts of one size, of which the last may be shorter, or parts of the listed sizes. */
export function splitSpans(length: number, sizes: number | readonly number[], key: string): Span[] {
  if (typeof sizes === "number") {
    requireInteger(sizes, key, Math.min(1, length));
    const count = length ? Math.ceil(length / sizes) : 1;
    const lengths = Array.from({ length: count }, (_, i) => Math.min(sizes, length - i * sizes));
    return adjacent(lengths);
  }
  for (const size of sizes) requireInteger(size, key, 0);
  const total = sizes.reduce((sum, size) => sum + size, 0);
  demand(total === length, key, `must add up to the axis's length, ${length}, and not to ${total}`);
  return adjacent(sizes);
}

/** torch's `chunk`: parts of one size but for the last, and so perhaps fewer than `chunks`. */
export function chunkSpans(length: number, chunks: number): Span[] {
  requireInteger(chunks, "chunks", 1);
  return length ? splitSpans(length, Math.ceil(length / chunks), "chunks") : evenSpans(0, chunks);
}

/** numpy's `array_split`: exactly `chunks` parts, whose sizes differ by 1 at most. */
export function evenSpans(length: number, chunks: number): Span[] {
  requireInteger(chunks, "chunks", 1);
  const lengthOf = (part: number): number => Math.max(0, Math.ceil((length - part) / chunks));
  return adjacent(Array.from({ length: chunks }, (_, part) => lengthOf(part)));
}

/** `length` places, `step` apart, from a `start` (int64 `[1]`) that is only known at run time. */
export function windowAt(x: Sym, axis: number, start: Sym, length: number, step: number): Sym {
  const list = (value: number): Sym => lift(value, "int64").reshape([1]);
  // ONNX reads a negative end as counted from the back, so "before the first" is far below 0.
  const past = start.add(length * step);
  const end = step > 0 ? past : past.lt(0).where(-(2n ** 53n), past);
  const type = { dtype: x.dtype, shape: x.shape.with(axis, length) };
  const { node } = apply("Slice", [x.unmasked(), start, end, list(axis), list(step)], type);
  return new Sym(node, x.mask && windowAt(x.mask, axis, start, length, step));
}
