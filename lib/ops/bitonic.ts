/**
 * Sorting `[rows, steps, ...]` over the steps by Batcher's network. It compares more often than
 * `TopK` does, but in whole vectors, each of one step of all the rows and features.
 */
import { bounds, concat, full, knownFinite, type Sym } from "../graph/mod.ts";
import { isFloat } from "../tensor/dtype.ts";
import { sizeOf } from "../tensor/tensor.ts";
import { magnitude } from "./arithmetic.ts";

/** Longer rows are too few to a tile to fill the vectors. */
const MAX_STEPS = 2048;
/** `TopK` is faster once the levels of the network, times its share of padding, pass this. */
const MAX_EFFORT = 16;
const MAX_FLOAT32 = (2 - 2 ** -23) * 2 ** 127;

/** Whether `bitonicSort` can sort `x`, and faster than `sort`. Integers must be exact in float32. */
export function suitsBitonic(x: Sym): boolean {
  const steps = x.shape[1];
  const levels = Math.ceil(Math.log2(steps));
  if (x.mask || sizeOf(x.shape) === 0) return false;
  const isFaster = steps <= MAX_STEPS && levels * 2 ** levels <= MAX_EFFORT * steps;
  if (!isFaster) return false;
  if (isFloat(x.dtype)) return x.dtype !== "float16" && knownFinite(x);
  return magnitude(x) <= 2 ** 24;
}

export function bitonicSort(x: Sym, descending: boolean): Sym {
  const steps = x.shape[1];
  const size = 2 ** Math.ceil(Math.log2(steps));
  const moved = x.float().moveAxis(0, -1);
  const given = moved.reshape([steps, -1]);
  const [, lines] = given.shape;
  // Finite, so that the result is still known to be.
  const greatest = given.dtype === "float64" ? Number.MAX_VALUE : MAX_FLOAT32;
  const last = descending ? -greatest : greatest;
  const padding = full([size - steps, lines], last, given.dtype);
  let values = concat([given, padding], 0);
  for (let run = 1; run < size; run *= 2) {
    for (let half = run; half >= 1; half /= 2) {
      // Two sorted runs are first compared mirrored, which leaves both halves bitonic.
      const mirrored = half === run && run > 1;
      const pairs = values.reshape(mirrored ? [-1, 2 * half, lines] : [-1, 2 * half * lines]);
      const middle = pairs.shape[1] / 2;
      const a = pairs.slice(1, 0, middle);
      const b = mirrored ? pairs.slice(1, -1, middle - 1, -1) : pairs.slice(1, middle);
      const ordered = [a.minimum(b), a.maximum(b)];
      values = concat(descending ? ordered.reverse() : ordered, 1);
    }
  }
  const sorted = values.reshape([size, lines]).slice(0, 0, steps);
  const restored = sorted.reshape(moved.shape).moveAxis(-1, 0);
  return restored.cast(x.dtype).within(...bounds(x));
}
