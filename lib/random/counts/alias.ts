/** Walker's alias method: a count from one of many small laws, at the cost of two look-ups. */
import { constant, type Sym } from "../../graph/mod.ts";
import { lookUp } from "./effort.ts";

/** The int32 count that 31 random `bits` give under law number `law`, which is int32. */
export type AliasTable = (bits: Sym, law?: Sym) => Sym;

/** Cuts `weights` into `width` equal cells, each of which its own count shares with one other. */
function cellsOf(
  weights: readonly number[],
  width: number,
): { shares: number[]; others: number[] } {
  const total = weights.reduce((sum, weight) => sum + weight);
  const shares = Array.from({ length: width }, (_, k) => (weights[k] ?? 0) * width / total);
  const others = [...shares.keys()];
  const poor = others.filter((k) => shares[k] < 1);
  const rich = others.filter((k) => shares[k] >= 1);
  while (poor.length > 0 && rich.length > 0) {
    const taker = poor.pop()!;
    const giver = rich.at(-1)!;
    others[taker] = giver;
    shares[giver] -= 1 - shares[taker];
    if (shares[giver] < 1) poor.push(rich.pop()!);
  }
  // What is left over is a whole cell, but for rounding.
  for (const k of [...poor, ...rich]) shares[k] = 1;
  return { shares, others };
}

/** Each of `laws` has the weights of at most `width` counts from 0. `width` is a power of 2, from 2. */
export function aliasTable(laws: readonly (readonly number[])[], width: number): AliasTable {
  const size = laws.length * width;
  const cellSize = 2 ** 31 / width;
  const limits = new Int32Array(size);
  const counts = new Int32Array(2 * size);
  for (const [law, weights] of laws.entries()) {
    const { shares, others } = cellsOf(weights, width);
    for (let k = 0; k < width; k++) {
      const cell = law * width + k;
      // Bits up to this give the cell's own count, and those past it give the other.
      limits[cell] = k * cellSize + Math.round(shares[k] * cellSize) - 1;
      counts[2 * cell] = k;
      counts[2 * cell + 1] = others[k];
    }
  }
  const [limitTable, countTable] = [limits, counts]
    .map((data) => constant({ dtype: "int32", shape: [data.length], data }));
  return (bits, law) => {
    const cell = bits.quotient(cellSize).add(law?.mul(width) ?? 0);
    return lookUp(countTable, cell.add(cell).add(bits.gt(lookUp(limitTable, cell))));
  };
}
