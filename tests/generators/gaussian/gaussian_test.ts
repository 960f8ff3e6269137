import assert from "node:assert/strict";
import { evaluate } from "../../../lib/engine/evaluate.ts";
import { kernelSchema } from "../../../lib/generators/gaussian/kernel.ts";
import { drawLinks, kernelBank } from "../../../lib/generators/gaussian/kernel_synth.ts";
import { termsOf } from "../../../lib/generators/gaussian/process.ts";
import { constant } from "../../../lib/graph/mod.ts";
import { fourier } from "../../../lib/ops/fourier.ts";
import { Stream } from "../../../lib/random/mod.ts";
import { fromValues } from "../../../lib/tensor/tensor.ts";
import { assertEven, assertLaw, normalCdf, valuesOf } from "../../random/laws.ts";
import { numbers, seeded } from "../../support.ts";
import { assertClose, assertRefused, datagen, mean, range, rows } from "../configs.ts";
import { bandsError, processError, synthError } from "./exact_covariance.ts";
import { closedForm, composed, COMPOSITIONS, KERNELS, linksOf, type Spec } from "./kernels.ts";
import { assertCovariance, assertNear, column, correlation } from "../statistics.ts";

const process = (kernel: object, more = {}) => datagen("GaussianProcess", { kernel, ...more });

Deno.test("the Fourier transform is its defining sum, at every depth", async () => {
  const random = seeded(1);
  for (const [size, length, count] of [[2, 2, 2], [128, 65, 9], [256, 129, 70], [8192, 999, 40]]) {
    const [re, im] = [0, 1].map(() => range(length).map(random));
    const signal = (values: number[]) => constant(fromValues(values, "float64", [1, length]));
    const made = fourier({ re: signal(re), im: signal(im) }, size, count);
    const part = (turn: number) =>
      range(count).map((k) =>
        re.reduce((sum, _, j) => {
          const angle = 2 * Math.PI * (j * k / size - turn);
          return sum + re[j] * Math.cos(angle) - im[j] * Math.sin(angle);
        }, 0)
      );
    assertClose(await valuesOf(made.re), part(0), 1e-10);
    assertClose(await valuesOf(made.im), part(0.25), 1e-10);
  }
});

for (const [name, kernel] of Object.entries(KERNELS)) {
  Deno.test(`samples of the ${name} kernel have its covariance`, async () => {
    const made = await rows(process(kernel, { dt: 0.5 }), 14, { batch_size: 8000 });
    assertCovariance(made, (s, t) => closedForm(kernel, s / 2, t / 2));
    const law = normalCdf(0, Math.sqrt(closedForm(kernel, 6.5, 6.5)));
    assertLaw(column(made, 13), law, "the last step");
  });
}

Deno.test("each way to draw a kernel keeps within its tolerance", async () => {
  const cases: [Spec, number, string, number][] = [
    [KERNELS.white, 400, "white", 1e-6],
    [KERNELS.periodic, 5000, "low rank", 1e-6],
    [{ kind: "rbf", length_scale: 100 }, 400, "low rank", 1e-6],
    [KERNELS.rbf, 400, "circulant", 2e-6],
    [{ kind: "matern", length_scale: 150 }, 400, "circulant", 2e-6],
  ];
  for (const [kernel, steps, method, bound] of cases) {
    const wanted = (s: number, t: number) => closedForm(kernel, s, t);
    const { error, methods } = await processError(kernel, 1, steps, wanted);
    assert.deepEqual(methods, [method]);
    assertNear(error, 0, bound, `the error of ${method}`);
  }
});

Deno.test("bands draw what is both rough and long in memory", async () => {
  const kernel = { kind: "matern", length_scale: 1000 };
  for (const spec of [kernel, KERNELS.periodic, KERNELS["rational quadratic"]]) {
    assertNear(await bandsError(30, (s, t) => closedForm(spec, s, t)), 0, 1e-5, spec.kind);
  }
  const [{ sampler }] = termsOf(kernelSchema().parse(kernel), 1, 400);
  assert.equal(sampler.method, "bands");
  // Differences show the fine structure, which is lost in the covariance of the values.
  const made = await rows(process(kernel), 400, { batch_size: 400 });
  for (const lag of [1, 20, 399]) {
    const std = Math.sqrt(2 - 2 * closedForm(kernel, 0, lag));
    assertLaw(made.map((row) => row[lag] - row[0]), normalCdf(0, std), `lag ${lag}`);
  }
});

Deno.test("a Gaussian process has its mean, and independent features", async () => {
  const params = { mean: datagen("LinearTrend"), feature_size: 2 };
  const made = await rows(process(KERNELS.rbf, params), 5, { batch_size: 4000 });
  for (const i of range(10)) assertNear(mean(column(made, i)), i >> 1, 0.12);
  assertNear(correlation(column(made, 4), column(made, 5)), 0, 0.06);
  assertNear(correlation(column(made, 4), column(made, 6)), Math.exp(-1 / 8), 0.02);
});

Deno.test("KernelSynth gives each composition its covariance", async () => {
  const steps = 16;
  for (const links of COMPOSITIONS.map(linksOf)) {
    const kernel = composed(links, steps);
    const wanted = (s: number, t: number) => closedForm(kernel, s / (steps - 1), t / (steps - 1));
    assertNear(await synthError(links, steps, wanted), 0, 1e-5, JSON.stringify(links));
  }
});

Deno.test("KernelSynth draws its count, kernels and operators evenly", () => {
  const links = drawLinks(Stream.of(0n, 6000), 1, 3);
  const [a, b, c, , second, third] = evaluate([
    ...links.map((x) => x.choice),
    ...links.map((x) => x.added),
  ]).map(numbers);
  assert.equal(kernelBank(1024).length, 33);
  assertEven(a, 33, "first kernels");
  // A row that has run out of kernels multiplies by the constant, the last of the bank.
  for (const [choices, added, share] of [[b, second, 2 / 3], [c, third, 1 / 3]] as const) {
    assertNear(mean(added), share / 2, 0.025);
    assertNear(mean(choices.map((choice) => Number(choice < 32))), share * 32 / 33, 0.025);
    assertEven(choices.filter((_, i) => added[i]), 33, "added kernels");
  }
});

Deno.test("a KernelSynth row is normal, with the variance of its own composition", async () => {
  const [steps, count] = [8, 3000];
  const made = await rows(datagen("KernelSynth", { max_kernels: 4 }), steps, { batch_size: count });
  const links = drawLinks(Stream.of(0n, count).split("generator").split("#"), 1, 4);
  const drawn = evaluate(links.flatMap(({ choice, added }) => [choice, added])).map(
    numbers,
  );
  const scores = made.map((row, i) => {
    const own = links.map((_, j) => ({ choice: drawn[2 * j][i], added: !!drawn[2 * j + 1][i] }));
    const k = (x: number, y: number) => closedForm(composed(own, steps), x, y);
    const x = 3 / 7;
    return (row[7] + row[3]) / Math.sqrt(k(1, 1) + 2 * k(1, x) + k(x, x));
  });
  assertLaw(scores, normalCdf(0, 1), "standardized sums");
});

Deno.test("KernelSynth is finite at any length, and a row does not depend on the batch", async () => {
  const generator = datagen("KernelSynth", { feature_size: 2 });
  for (const steps of [1, 2, 33, 1024]) {
    const made = await rows(generator, steps, { batch_size: 3 });
    assert.ok(made.every((row) => row.length === 2 * steps && row.every(Number.isFinite)));
    assert.deepEqual(await rows(generator, steps), made.slice(0, 1));
  }
});

Deno.test("a bad kernel is refused by its key", async () => {
  const cases: [object, string][] = [
    [{ kind: "gaussian" }, "kernel.kind"],
    [{ kind: "periodic" }, "kernel.period"],
    [{ kind: "rbf", length_scale: 0 }, "kernel.length_scale"],
    [{ kind: "matern", nu: 0 }, "kernel.nu"],
    [{ kind: "sum", kernels: [] }, "kernel.kernels"],
    [{ kind: "sum", kernels: [{ kind: "white", variance: -1 }] }, "kernel.kernels[0].variance"],
    [{ kind: "constant", variance: 1e80 }, "kernel"],
  ];
  for (const [kernel, key] of cases) await assertRefused(process(kernel), key);
  await assert.rejects(rows(process({ kind: "rbf", period: 3 }), 4), /"period"; rbf takes length_/);
  await assertRefused(datagen("KernelSynth", { max_kernels: 0 }), "max_kernels");
});
