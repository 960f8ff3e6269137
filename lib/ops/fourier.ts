/** The discrete Fourier transform as matrix products, since CUDA has no `DFT`. */
import { concat, constant, full, matmul, type Sym } from "../graph/mod.ts";
import type { DType } from "../tensor/dtype.ts";
import { fromValues } from "../tensor/tensor.ts";

/** A result's part that is never used is never computed. */
export interface Complex {
  readonly re: Sym;
  readonly im: Sym;
}

/** Real values leave out `im`. */
type Signal = Pick<Complex, "re"> & Partial<Complex>;

/** Each level of the transform divides its size by this. */
const RADIX = 32;
/** Up to this size, one product is quicker than another level. */
const MAX_DIRECT = 128;
/** The widest table of roots. A model's tables are copied many times as it is made and loaded. */
const MAX_TABLE_WIDTH = 1024;

/** The matrix of `exp(2πi * row * column / size)`. */
function roots(rows: number, columns: number, size: number, dtype: DType): Complex {
  const angles = new Float64Array(rows * columns).map((_, i) => {
    const row = Math.floor(i / columns);
    const column = i % columns;
    return 2 * Math.PI * (row * column % size) / size;
  });
  const table = (f: (angle: number) => number): Sym =>
    constant(fromValues(angles.map(f), dtype, [rows, columns]));
  return { re: table(Math.cos), im: table(Math.sin) };
}

function product({ re, im }: Signal, w: Complex, times: (x: Sym, w: Sym) => Sym): Complex {
  if (!im) return { re: times(re, w.re), im: times(re, w.im) };
  return {
    re: times(re, w.re).sub(times(im, w.im)),
    im: times(re, w.im).add(times(im, w.re)),
  };
}

/** `x`, which is `[..., RADIX, width]`, times the roots of that shape. */
function twiddled(x: Complex, size: number): Complex {
  const { dtype, shape } = x.re;
  const width = shape.at(-1)!;
  const times = (part: Sym, w: Sym): Sym => part.mul(w);
  if (width <= MAX_TABLE_WIDTH) return product(x, roots(RADIX, width, size, dtype), times);

  // A root is the product of one for its run of columns and one for its place in the run.
  const runs = width / MAX_TABLE_WIDTH;
  const shaped = ({ re, im }: Complex, shape: readonly number[]): Complex => (
    { re: re.reshape(shape), im: im.reshape(shape) }
  );
  const coarse = shaped(roots(RADIX, runs, size / MAX_TABLE_WIDTH, dtype), [RADIX, runs, 1]);
  const fine = shaped(roots(RADIX, MAX_TABLE_WIDTH, size, dtype), [RADIX, 1, -1]);
  const split = shaped(x, [...shape.slice(0, -1), runs, MAX_TABLE_WIDTH]);
  return shaped(product(product(split, coarse, times), fine, times), shape);
}

/**
 * `Σ x[j] * exp(2πi * j * k / size)` along the last axis, for each `k` below `count`. `size` is a
 * power of two, and the input is no longer than it.
 */
export function fourier(x: Signal, size: number, count: number): Complex {
  const { dtype, shape } = x.re;
  const lead = shape.slice(0, -1);
  const length = shape.at(-1)!;
  if (size <= MAX_DIRECT) return product(x, roots(length, count, size, dtype), matmul);

  // Cooley and Tukey's split: j = a * width + b, and k = c + d * RADIX.
  const width = size / RADIX;
  const height = Math.ceil(length / width);
  const padding = full([...lead, height * width - length], 0, dtype);
  const grid = (part: Sym): Sym => concat([part, padding], -1).reshape([...lead, height, width]);
  const columns = product(
    { re: grid(x.re), im: x.im && grid(x.im) },
    roots(RADIX, height, RADIX, dtype),
    (part, w) => matmul(w, part),
  );
  const turned = twiddled(columns, size);
  const { re, im } = fourier(turned, width, Math.ceil(count / RADIX));
  const line = (part: Sym): Sym => part.moveAxis(-2, -1).reshape([...lead, -1]).slice(-1, 0, count);
  return { re: line(re), im: line(im) };
}
