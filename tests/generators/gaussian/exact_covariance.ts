/** The covariance that a Gaussian method really has, found by feeding it each unit vector. */
import { Session } from "../../../lib/engine/session.ts";
import { bandsFor, noiseShape } from "../../../lib/generators/gaussian/bands.ts";
import { kernelSchema } from "../../../lib/generators/gaussian/kernel.ts";
import { sampleLinks } from "../../../lib/generators/gaussian/kernel_synth.ts";
import { termsOf } from "../../../lib/generators/gaussian/process.ts";
import { banded } from "../../../lib/generators/gaussian/sampler.ts";
import { encode, feed, full, type Sym } from "../../../lib/graph/mod.ts";
import { type Shape, sizeOf } from "../../../lib/tensor/tensor.ts";
import type { Link, Spec } from "./kernels.ts";

const LINES = 128;

/** Adds the covariance of `draw(noise)` at the steps `points` to `sum`. */
function accumulate(
  sum: number[][],
  points: number[],
  noise: Shape,
  draw: (noise: Sym) => Sym,
) {
  const type = { dtype: "float32", shape: [LINES, ...noise] } as const;
  const size = sizeOf(noise);
  const session = Session.open(encode([draw(feed("noise", type))]));
  const data = new Float32Array(LINES * size);
  for (let first = 0; first < size; first += LINES) {
    const lines = Math.min(LINES, size - first);
    for (let i = 0; i < lines; i++) data[i * size + first + i] = 1;
    const [result] = session.run(new Map([["noise", { ...type, data }]]));
    for (let i = 0; i < lines; i++) {
      data[i * size + first + i] = 0;
      const values = points.map((t) => Number(result.data[i * result.shape[1] + t]));
      for (let s = 0; s < values.length; s++) {
        for (let t = 0; t < values.length; t++) sum[s][t] += values[s] * values[t];
      }
    }
  }
  session.close();
}

/** Steps at both ends, where the error is greatest, and scattered between them. */
function pointsOf(steps: number) {
  const scattered = Array.from({ length: 18 }, (_, i) => Math.floor(steps * (i * 0.618034 % 1)));
  return [...new Set([1, 2, steps - 2, steps - 1, ...scattered])].filter((t) =>
    t >= 0 && t < steps
  );
}

type Covariance = (s: number, t: number) => number;

/** The greatest gap between `found` and `wanted`, as a share of the greatest variance. */
function errorOf(found: number[][], wanted: Covariance, steps: number) {
  const points = pointsOf(steps);
  const gaps = points.flatMap((s, i) => points.map((t, j) => Math.abs(found[i][j] - wanted(s, t))));
  return Math.max(...gaps) / wanted(steps - 1, steps - 1);
}

export async function processError(kernel: Spec, dt: number, steps: number, wanted: Covariance) {
  const points = pointsOf(steps);
  const sum = points.map(() => points.map(() => 0));
  const terms = termsOf(kernelSchema().parse(kernel), dt, steps);
  for (const { sampler, scale } of terms) {
    await accumulate(sum, points, sampler.noise, (noise) => sampler.draw(noise).mul(scale));
  }
  const methods = terms.map(({ sampler }) => sampler.method);
  return { error: errorOf(sum, wanted, steps), methods };
}

/** By the method of bands, which a short series would never need. */
export async function bandsError(steps: number, wanted: Covariance) {
  const points = pointsOf(steps);
  const sum = points.map(() => points.map(() => 0));
  const lags = (count: number) => new Float64Array(count).map((_, lag) => wanted(0, lag));
  const { noise, draw } = banded(lags, steps);
  await accumulate(sum, points, noise, draw);
  return errorOf(sum, wanted, steps);
}

export async function synthError(links: Link[], steps: number, wanted: Covariance) {
  const points = pointsOf(steps);
  const sum = points.map(() => points.map(() => 0));
  const fixed = links.map(({ added, choice }) => (
    { added: full([1], added), choice: full([1], BigInt(choice)) }
  ));
  const noise = [links.length + 1, ...noiseShape(bandsFor(steps))];
  await accumulate(
    sum,
    points,
    noise,
    (values) => sampleLinks(fixed, LINES, (power) => values.take(power, 1).squeeze(1), steps),
  );
  return errorOf(sum, wanted, steps);
}
