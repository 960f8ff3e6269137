import { join } from "node:path";
import { datagen, range, rows } from "../generators/configs.ts";
import { processError, synthError } from "../generators/gaussian/exact_covariance.ts";
import { COMPOSITIONS, KERNELS, linksOf, type Spec } from "../generators/gaussian/kernels.ts";
import { assertCovariance, assertNear } from "../generators/statistics.ts";
import { runPython } from "./python.ts";

/** scikit-learn's covariance for each case. */
async function covariances(cases: object[]) {
  const script = join(import.meta.dirname!, "gaussian.py");
  const matrices: number[][][] = JSON.parse(await runPython([script], JSON.stringify(cases)));
  return matrices.map((matrix) => (s: number, t: number) => matrix[s][t]);
}

const ALL: Spec[] = [
  ...Object.values(KERNELS),
  ...[0.2, 1, 8].map((nu) => ({ kind: "matern", nu, length_scale: 3 })),
];

Deno.test("each Gaussian process has the sample covariance of scikit-learn's kernel", async () => {
  const wanted = await covariances(ALL.map((kernel) => ({ kernel, dt: 0.5, steps: 20 })));
  for (const [i, kernel] of ALL.entries()) {
    const generator = datagen("GaussianProcess", { kernel, dt: 0.5 });
    assertCovariance(await rows(generator, 20, { batch_size: 20000, seed: i }), wanted[i]);
  }
});

Deno.test("and its exact covariance, on a series too long to factor whole", async () => {
  const steps = 360;
  const wanted = await covariances(ALL.map((kernel) => ({ kernel, dt: 0.5, steps })));
  for (const [i, kernel] of ALL.entries()) {
    const { error } = await processError(kernel, 0.5, steps, wanted[i]);
    assertNear(error, 0, 1e-5, JSON.stringify(kernel));
  }
});

Deno.test("KernelSynth has the covariance of Chronos's bank, alone and composed", async () => {
  const steps = 16;
  const names = [...range(33).map(String), ...COMPOSITIONS];
  const wanted = await covariances(names.map((name) => ({ links: linksOf(name), steps })));
  for (const [i, name] of names.entries()) {
    assertNear(await synthError(linksOf(name), steps, wanted[i]), 0, 1e-5, name);
  }
});
