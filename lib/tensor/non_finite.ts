/** Finds the NaN and infinite values of a run's output, to warn of them. */
import type { Tally } from "../warnings.ts";
import { bytesOf, copiedInBlocks, type DType } from "./dtype.ts";
import * as kernel from "./moments.wasm";
import { type Statistics, statisticsOf } from "./statistics.ts";
import type { Tensor } from "./tensor.ts";

/** For the floats of a 64-bit word: all the bits of their exponents, and the lowest of each. */
const EXPONENTS: Partial<Record<DType, readonly [bigint, bigint]>> = {
  float16: [0x7c007c007c007c00n, 0x0400040004000400n],
  float32: [0x7f8000007f800000n, 0x0080000000800000n],
  float64: [0x7ff0000000000000n, 0x0010000000000000n],
};

const NAN_HINT = "look for a logarithm or root of a negative value, 0 / 0, or NaN in the input";
const INFINITE_HINT = "look for a division by 0, a logarithm of 0, or growth without bound";
const OVERFLOW_HINTS: Partial<Record<DType, string>> = {
  float16: "float16 ends at 65504: set dtype=float32, or scale the values down",
  float32: `${INFINITE_HINT}; dtype=float64 holds values past 3.4e38`,
};

/** Far quicker than the statistics. It sees masked values too. */
function anyNonFinite({ dtype, data }: Tensor): boolean {
  const exponents = EXPONENTS[dtype];
  if (!exponents) return false;
  const block = new Uint8Array(kernel.memory.buffer, kernel.valuesAt(), 4 * kernel.blockLength());
  for (const length of copiedInBlocks(bytesOf(data), block)) {
    if (kernel.anyNonFinite(length, ...exponents)) return true;
  }
  return false;
}

/** What to warn of in the `tensors` of `fields`. Their statistics spare a scan, if they were taken. */
export function nonFiniteTallies(
  fields: readonly { readonly name: string }[],
  tensors: readonly Tensor[],
  measured: readonly Statistics[] = [],
): Tally[] {
  return fields.flatMap(({ name }, i) => {
    const tensor = tensors[i];
    if (!measured[i] && !anyNonFinite(tensor)) return [];
    const { nan, infinite } = measured[i] ?? statisticsOf(tensor);
    const tally = (count: number, what: string, hint: string): Tally => (
      { count, reason: `{count} of the values of the field "${name}" are ${what}`, hint }
    );
    return [
      tally(nan, "NaN", NAN_HINT),
      tally(infinite, "infinite", OVERFLOW_HINTS[tensor.dtype] ?? INFINITE_HINT),
    ].filter(({ count }) => count > 0);
  });
}
