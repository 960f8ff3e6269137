/**
 * KernelSynth's band method for long series, whose tables and covariances would take gigabytes.
 * The same sums are done some lags, one moment and some bands at a time, with no table.
 */
import { full, iota, scan, stack, type Sym } from "../../graph/mod.ts";
import { type Complex, fourier } from "../../ops/fourier.ts";
import { doubles } from "../series.ts";
import {
  type Bands,
  envelopeFunctions,
  envelopes,
  factorMoments,
  MOMENTS,
  ORDER,
  WIDTH,
} from "./bands.ts";
import type { Kernel } from "./kernel.ts";

/** The lags that are worked out at once, and the bands that are factored at once. */
const LAG_CHUNK = 8192;
const BAND_CHUNK = 1024;

/** The numbers with which the one formula of `correlationsOf` gives `kernel`. */
function parametersOf(kernel: Kernel): number[] {
  const isPeriodic = kernel.kind === "periodic";
  return [
    isPeriodic ? kernel.period : Number.MAX_SAFE_INTEGER,
    isPeriodic ? -2 / kernel.length_scale ** 2 : 0,
    kernel.kind === "rbf" ? kernel.length_scale : Infinity,
    kernel.kind === "rational_quadratic" ? kernel.alpha : 0,
    kernel.kind === "rational_quadratic" ? 2 * kernel.alpha * kernel.length_scale ** 2 : Infinity,
    kernel.kind === "white" ? 0 : 1,
  ];
}

/** What `lagsOf` gives for the kernel of `bank` that each line has chosen, at `distance`. */
export function correlationsOf(
  bank: readonly Kernel[],
  choice: Sym,
  distance: Sym,
): Sym {
  const rows = bank.map(parametersOf);
  const chosen = doubles(Float64Array.from(rows.flat()), [bank.length, rows[0].length]).take(
    choice,
    0,
  );
  const [period, sineWeight, scale, alpha, spread, afterFirst] = rows[0].map((_, i) =>
    chosen.slice(1, i, i + 1)
  );
  const sine = distance.fmod(period).mul(Math.PI).div(period).sin();
  const periodic = sine.mul(sine).mul(sineWeight);
  const scaled = distance.div(scale);
  const rbf = scaled.mul(scaled).mul(0.5);
  const rational = distance.mul(distance).div(spread).add(1).log().mul(alpha);
  const atZero = distance.le(0).cast("float64");
  return periodic.sub(rbf).sub(rational).exp().mul(afterFirst.maximum(atZero));
}

/** The kernel of each line at some lags: float64 `[1, n]` to `[lines, n]`. */
type KernelAt = (lags: Sym) => Sym;

/** `[lines, MOMENTS, bands]`: the moments of each band, in order, before `momentFactors`. */
function momentsOf(kernelAt: KernelAt, bands: Bands): Sym {
  const { size, count } = bands;
  const width = Math.min(size, LAG_CHUNK);
  const unit = WIDTH * 2 * Math.PI / size;
  // The windows reach twice round the circle, so their second turn is laid on the first.
  const starts = iota(size / width).mul(width).cast("float64");
  const { outputs } = scan([], [starts], (_, [start]) => {
    const lags = iota(2, 0, 2).mul(size).add(iota(width, 1)).reshape([1, -1]).add(start);
    const x = lags.mul(unit);
    // Every lag but 0 also stands for its negative.
    const window = x.mul(x).mul(-0.5).exp().mul(lags.minimum(1).add(1));
    const windowed = kernelAt(lags).mul(window);
    const turns = [windowed.slice(1, 0, width), windowed.slice(1, width)];
    return { state: [], outputs: [...turns, x.slice(1, 0, width)] };
  });
  const [first, second, x] = outputs.map((chunks) => chunks.moveAxis(0, 1).reshape([-1, size]));
  const parities = iota(MOMENTS).fmod(2).cast("float64");
  const { outputs: [moments] } = scan([first, second], [parities], ([first, second], [isOdd]) => {
    const { re, im } = fourier({ re: first.add(second) }, size, count);
    return {
      state: [first.mul(x), second.mul(x.add(size * unit))],
      outputs: [isOdd.gt(0).where(im, re)],
    };
  });
  return moments.moveAxis(0, 1);
}

/** `[MOMENTS, 1]`: what turns the powers of x under a window into Hermite's transforms. */
function momentFactors(): Sym {
  const factors = new Float64Array(MOMENTS).fill(1);
  for (let p = 1; p < MOMENTS; p++) factors[p] = factors[p - 1] * (-1) ** p / Math.sqrt(p);
  return doubles(factors, [MOMENTS, 1]);
}

/** `[lines, steps]`: the sum of all bands, two orders at a time. The parts are `[pairs, lines, 2, bands]`. */
function addBands(parts: Complex, bands: Bands): Sym {
  const { steps, size } = bands;
  const functions = stack(envelopeFunctions(bands), 0).reshape([ORDER / 2, 2, steps]);
  const none = full([parts.re.shape[1], steps], 0);
  const inputs = [parts.re, parts.im, functions];
  const { state: [series] } = scan([none], inputs, ([sum], [re, im, pair]) => {
    const waves = (parity: number): Complex =>
      fourier({ re: re.select(1, parity), im: im.select(1, parity) }, size, steps);
    const even = waves(0).re.mul(pair.select(0, 0));
    const odd = waves(1).im.mul(pair.select(0, 1));
    return { state: [sum.add(even).add(odd)], outputs: [] };
  });
  return series;
}

/** What `synthesize` gives with the factors of a kernel. `noiseAt` gives the noise of some bands. */
export function synthesizeLong(kernelAt: KernelAt, noiseAt: (bins: Sym) => Sym, bands: Bands): Sym {
  const { size, count } = bands;
  const moments = momentsOf(kernelAt, bands);
  const [lines] = moments.shape;
  const starts = iota(Math.ceil(count / BAND_CHUNK)).mul(BAND_CHUNK);
  const { outputs } = scan([], [starts], (_, [start]) => {
    const bins = iota(BAND_CHUNK).add(start).minimum(count - 1);
    const hasMirror = bins.gt(0).and(bins.lt(count - 1));
    const shares = hasMirror.cast("float64").add(1).div(size).mul(momentFactors());
    const columns = factorMoments(moments.take(bins, 2).mul(shares), bands);
    return { state: [], outputs: envelopes(columns, noiseAt(bins)) };
  });
  const [re, im] = outputs.map((chunks) =>
    chunks.moveAxis(0, 2).reshape([lines, ORDER / 2, 2, -1]).slice(3, 0, count).moveAxis(1, 0)
  );
  return addBands({ re, im }, bands);
}
