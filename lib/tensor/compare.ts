import { bytesOf, type DType, isFloat } from "./dtype.ts";
import type { Tensor } from "./tensor.ts";

/**
 * How far floats may differ between CPUs and devices: this share of the value's own size, or of the
 * mean size of the values around it, whichever is more.
 */
export const TOLERANCE = 1e-4;

function meanMagnitude({ data }: Tensor): number {
  let sum = 0;
  let count = 0;
  for (const value of data as Iterable<number>) {
    if (!Number.isFinite(value)) continue;
    sum += Math.abs(value);
    count += 1;
  }
  return count && sum / count;
}

/** Only floats may differ, and one step of float16 is coarser than the tolerance. */
function toleranceFor(dtype: DType, tolerance: number): number {
  if (!tolerance || !isFloat(dtype)) return 0;
  return dtype === "float16" ? 2 ** -10 : tolerance;
}

/** The index of each element that differs between two tensors of one dtype. */
export function* differences(got: Tensor, want: Tensor, tolerance = 0): Generator<number, void> {
  const length = Math.min(got.data.length, want.data.length);
  if (!got.mask && !want.mask && Buffer.compare(bytesOf(got.data), bytesOf(want.data)) === 0) {
    return;
  }
  const share = toleranceFor(want.dtype, tolerance);
  const scale = share && meanMagnitude(want);
  for (let i = 0; i < length; i++) {
    const a = got.data[i];
    const b = want.data[i];
    const missing = got.mask?.[i] ?? 0;
    const isMissingAlike = missing === (want.mask?.[i] ?? 0);
    if (isMissingAlike && (missing || Object.is(a, b))) continue;
    const gap = Math.abs(Number(a) - Number(b));
    const allowed = share * Math.max(Math.abs(Number(b)), scale);
    const close = isMissingAlike && share && gap < Infinity && gap <= allowed;
    if (!close) yield i;
  }
  if (got.data.length !== want.data.length) yield length;
}

/** The first of `differences`, or -1. */
export function firstDifference(got: Tensor, want: Tensor, tolerance = 0): number {
  return differences(got, want, tolerance).next().value ?? -1;
}
