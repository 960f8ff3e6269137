/** Takes floats apart and makes them, exactly, with the operators that ONNX has. */
import { constant, type Sym } from "../../graph/mod.ts";
import type { FloatParts } from "../../ops/elementary.ts";
import type { DType } from "../../tensor/dtype.ts";
import { fromValues } from "../../tensor/tensor.ts";

/** The exponent of the least power of two that overflows. */
function limitOf(dtype: DType): number {
  return dtype === "float32" ? 128 : 1024;
}

/** One node for each dtype, so that a model holds its table once. */
const tables = new Map<DType, Sym>();

function powersOfTwo(dtype: DType): Sym {
  if (!tables.has(dtype)) {
    const limit = limitOf(dtype);
    const powers = Array.from({ length: 2 * limit }, (_, i) => 2 ** (i - limit));
    tables.set(dtype, constant(fromValues(powers, dtype)));
  }
  return tables.get(dtype)!;
}

/** Past the ends of the dtype it gives the nearest power, and for NaN any. */
function twoTo(n: Sym): Sym {
  const limit = limitOf(n.dtype);
  const place = n.add(limit).cast("int32").clamp(0, 2 * limit - 1);
  return powersOfTwo(n.dtype).take(place, 0);
}

/** A logarithm only guesses the exponent. Exact comparisons settle it, however that was rounded. */
function split(x: Sym): { mantissa: Sym; exponent: Sym } {
  const guess = x.log().mul(Math.LOG2E).round();
  const scaled = x.mul(twoTo(guess.neg()));
  const over = scaled.ge(Math.SQRT2).cast(x.dtype);
  const under = scaled.lt(Math.SQRT1_2).cast(x.dtype);
  return {
    mantissa: scaled.mul(under.add(1).sub(over.mul(0.5))),
    exponent: guess.add(over).sub(under),
  };
}

export const PARTS: FloatParts = { split, twoTo };
