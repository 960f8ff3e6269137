/**
 * The moments of all bands, for kernels that are only known inside the graph. A window on the lags
 * is a short filter on their spectrum, so one transform serves all the moments.
 */
import { constant, matmul, type Sym } from "../../graph/mod.ts";
import { fourier } from "../../ops/fourier.ts";
import { doubles } from "../series.ts";
import { type Bands, binWeight, MOMENTS, WIDTH } from "./bands.ts";

/** The points of the spectrum to a band. They hold all the lags and their negatives. */
const FINENESS = 4;
/** Past this many points from a band's centre, its filters are lost to rounding. */
const REACH = 34;
/** The bands that one row of a matrix product gives, and the points that they read. */
const BLOCK = 8;
const SPAN = 2 * REACH + 1 + FINENESS * (BLOCK - 1);

/** `[MOMENTS, SPAN, BLOCK]`: Hermite's polynomials, of unit norm, under each band's window. */
function filters(): Sym {
  const deviation = FINENESS * WIDTH;
  const data = new Float64Array(MOMENTS * SPAN * BLOCK);
  for (let i = 0; i < SPAN * BLOCK; i++) {
    const offset = Math.floor(i / BLOCK) - FINENESS * (i % BLOCK) - REACH;
    if (Math.abs(offset) > REACH) continue;
    const u = offset / deviation;
    let before = 0;
    let value = Math.exp(-u * u / 2) / (deviation * Math.sqrt(2 * Math.PI));
    for (let p = 0; p < MOMENTS; p++) {
      data[p * SPAN * BLOCK + i] = value;
      const next = (u * value - Math.sqrt(p) * before) / Math.sqrt(p + 1);
      before = value;
      value = next;
    }
  }
  return doubles(data, [MOMENTS, SPAN, BLOCK]);
}

/** `[blocks, SPAN]`: the points that each block reads, of an even spectrum of `size` points. */
function pointsOf(blocks: number, size: number): Sym {
  const data = new BigInt64Array(blocks * SPAN).map((_, i) => {
    const point = Math.floor(i / SPAN) * BLOCK * FINENESS + i % SPAN - REACH;
    const turned = Math.abs(point) % size;
    return BigInt(Math.min(turned, size - turned));
  });
  return constant({ dtype: "int64", shape: [blocks, SPAN], data });
}

/** `[lines, MOMENTS, bands]`, from float64 `lags` of `[lines, bands.lags]`. */
export function bandMoments(lags: Sym, { size, count }: Bands): Sym {
  const [lines, length] = lags.shape;
  const points = FINENESS * size;
  // Every lag but 0 also stands for its negative.
  const copies = doubles(new Float64Array(length).fill(2).fill(1, 0, 1), [length]);
  const spectrum = fourier({ re: lags.mul(copies) }, points, points / 2 + 1).re;
  const spans = spectrum.take(pointsOf(Math.ceil(count / BLOCK), points), 1);
  const filtered = matmul(spans.unsqueeze(1), filters()).reshape([lines, MOMENTS, -1]);
  const shares = new Float64Array(count).map((_, bin) => binWeight(bin, size));
  return filtered.slice(2, 0, count).mul(doubles(shares, [count]));
}
