import { full, lift, Sym } from "../graph/mod.ts";
import type { Shape } from "../tensor/tensor.ts";
import { uniform64 } from "./basic.ts";
import type { Stream } from "./stream.ts";

/** The bits of a draw beyond those of its range, which bound the bias at 2^-23 of a value's chance. */
const SPARE_BITS = 23n;
const WORD = 31n;
/** The widest ranges that one word, and one float64 uniform, serve with those bits to spare. */
const MAX_FOR_WORD = 1n << (WORD - SPARE_BITS);
const MAX_FOR_FLOAT64 = 1n << (52n - SPARE_BITS);

/** `floor(u * count)`, for a uniform `u` of as many bits as `count` needs. */
function below(stream: Stream, shape: Shape, count: bigint): Sym {
  const width = Math.log2(Number(count));
  if (count <= 1n << WORD && Number.isInteger(width)) {
    return stream.bits(shape, width).cast("int64");
  }
  const scaled = count <= MAX_FOR_WORD
    ? stream.bits(shape, 31).cast("float64").mul(Number(count) * 2 ** -31)
    : uniform64(stream, shape).mul(Number(count));
  return scaled.cast("int64");
}

/** `low + floor(u * count)` for u = (word + fraction) / 2^31, in parts that cannot overflow. */
function wide(stream: Stream, shape: Shape, low: bigint, count: bigint): Sym {
  const word = stream.split("word").bits(shape, 31);
  const middle = 1n << (WORD - 1n);
  const stride = count >> WORD;
  const rest = BigInt.asUintN(31, count);
  const fromWord = word.cast("float64").mul(Number(rest) * 2 ** -31);
  const fromFraction = uniform64(stream, shape).mul(Number(count) * 2 ** -31);
  // Rounding could carry the last word's fine part past the end, which may also be that of int64.
  const fine = fromWord.add(fromFraction).minimum(Number(stride + rest - 1n)).cast("int64");
  const coarse = word.cast("int64").sub(middle).mul(stride).add(low + middle * stride);
  return coarse.add(fine);
}

/**
 * Uniform int64 in `[low, high)`, which must not be empty. Constant bounds may span all of int64;
 * tensors, which broadcast to the draw, should be less than 2^29 apart.
 */
export function integers(
  stream: Stream,
  shape: Shape,
  low: number | bigint | Sym,
  high: number | bigint | Sym,
): Sym {
  if (low instanceof Sym || high instanceof Sym) {
    const first = lift(low, "int64");
    const count = lift(high, "int64").sub(first);
    return uniform64(stream, shape).mul(count).cast("int64").add(first);
  }
  const first = BigInt(low);
  const count = BigInt(high) - first;
  if (count === 1n) return full([stream.rows, ...shape], first);
  const drawn = count > MAX_FOR_FLOAT64
    ? wide(stream, shape, first, count)
    : below(stream, shape, count).add(first || 0);
  return drawn.within(Number(first), Number(first + count - 1n));
}
