/** Sums and matrix products whose results do not depend on the order in which a kernel adds. */
import { knownFinite, matmul, type Sym } from "../../graph/mod.ts";
import { PARTS } from "./parts.ts";

/** A product of up to this many terms is written out. */
const FEW_TERMS = 8;
/** The bits kept of each factor, counted from the greatest of its row or column. */
const KEPT_BITS = { float32: 36, float64: 56 };

/** Combines the halves of `axis` until it has length 1. */
export function folded(x: Sym, axis: number, combine: (a: Sym, b: Sym) => Sym): Sym {
  const length = x.shape[axis];
  if (length === 1) return x;
  const half = Math.floor(length / 2);
  const pairs = combine(x.slice(axis, 0, half), x.slice(axis, half, 2 * half));
  const whole = folded(pairs, axis, combine);
  return length % 2 ? combine(whole, x.slice(axis, -1)) : whole;
}

/**
 * `x` as `scale * (slices[0] + slices[1] + ...)`. The scale is a power of two for each line along
 * `axis`, and slice `i` is a multiple of 2^(-bits * (i + 1)) of at most `bits + 1` bits.
 */
function sliced(x: Sym, axis: number, bits: number, count: number): { scale: Sym; slices: Sym[] } {
  // Where a line has NaN, kernels differ on its greatest value, but none of its products is used.
  const greatest = x.abs().max(axis).cast("float64").maximum(2 ** -1022);
  const scale = PARTS.twoTo(PARTS.split(greatest).exponent);
  let rest = x.cast("float64").div(scale);
  const slices = Array.from({ length: count }, (_, i) => {
    // Adding this rounds away the lower bits.
    const large = 1.5 * 2 ** (52 - bits * (i + 1));
    const slice = rest.add(large).sub(large);
    rest = rest.sub(slice);
    return slice;
  });
  return { scale, slices };
}

/** `x` as float64, with its signs, zeros and infinities, but too small for a product to overflow. */
function shrunk(x: Sym): Sym {
  if (x.dtype === "float32") return x.cast("float64");
  return x.clamp(-(2 ** 400), 2 ** 400).add(x.mul(2 ** -600));
}

/**
 * The matrix product. Long ones are cut into slices so short that float64 holds every partial sum
 * (Ozaki, Ogita, Oishi and Rump, 2012). The kernel then never rounds, in whatever order it adds.
 */
export function product(a: Sym, b: Sym): Sym {
  const terms = a.shape.at(-1)!;
  if (terms === 0) return matmul(a, b);
  if (terms <= FEW_TERMS) {
    const termAt = (k: number): Sym => a.slice(-1, k, k + 1).mul(b.slice(-2, k, k + 1));
    return Array.from({ length: terms }, (_, k) => termAt(k)).reduce((sum, x) => sum.add(x));
  }
  const bits = Math.floor((53 - Math.ceil(Math.log2(terms))) / 2) - 1;
  const count = Math.ceil(KEPT_BITS[a.dtype as keyof typeof KEPT_BITS] / bits);
  const left = sliced(a, -1, bits, count);
  const right = sliced(b, -2, bits, count);
  // Each product is scaled before it is added, or the optimiser would add it inside the kernel.
  const products = left.slices.flatMap((x, i) =>
    right.slices.slice(0, count - i).map((y) => matmul(x, y).mul(left.scale))
  );
  const whole = products.reduceRight((sum, x) => sum.add(x)).mul(right.scale);
  if (knownFinite(a) && knownFinite(b)) return whole;
  // An infinity has no slices. But a sum that holds one, or NaN, is the same in any order.
  const rough = matmul(shrunk(a), shrunk(b));
  return rough.abs().lt(Infinity).where(whole, rough);
}
