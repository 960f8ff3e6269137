import assert from "node:assert/strict";
import { assertLaw, poissonCdf } from "../../random/laws.ts";
import { assertRefused, datagen, mean, rows } from "../configs.ts";
import { assertNear, autocorrelation, column, covariance } from "../statistics.ts";

const MANY = { batch_size: 4096 };
const hidden = (x: number) => `${x} + 0 * uniform()`;

/** The first and the last step have the mean and the variance, within five standard errors. */
function assertMoments(lines: number[][], level: number, variance: number) {
  for (const step of [0, lines[0].length - 1]) {
    const values = column(lines, step);
    const squares = values.map((x) => (x - level) ** 2);
    assertNear(mean(values), level, 5 * Math.sqrt(variance / lines.length), "the mean");
    assertNear(mean(squares), variance, 5 * Math.sqrt(covariance(squares) / lines.length));
  }
}

Deno.test("INAR(1) is Poisson from its first step, in the tables, across their edge and beyond", async () => {
  for (const [alpha, rate] of [[0.5, 5], [0.75, 32], [0.9, 1000]]) {
    for (const params of [{ alpha, rate }, { alpha: hidden(alpha), rate: hidden(rate) }]) {
      const lines = await rows(datagen("INAR", params), 16, MANY);
      const cdf = poissonCdf(rate / (1 - alpha));
      for (const step of [0, 15]) assertLaw(column(lines, step), cdf, JSON.stringify(params));
      assertNear(autocorrelation(lines, 2), alpha ** 2, 0.025);
    }
  }
});

Deno.test("INAR starts stationary with more lags and with dispersed newcomers", async () => {
  const lines = await rows(
    datagen("INAR", { alpha: [0, 0, 0.6], rate: 4, dispersion: 1 }),
    16,
    MANY,
  );
  assertMoments(lines, 10, (0.6 * 0.4 * 10 + 20) / (1 - 0.36));
  assertNear(autocorrelation(lines, 1), 0, 0.03);
  assertNear(autocorrelation(lines, 3), 0.6, 0.03);
});

Deno.test("Hawkes counts have the moments of their Poisson autoregression", async () => {
  const cases = [[1, 0.5, 1, Number], [30, 0.15, 0.2, Number], [2, 1, 2, hidden]] as const;
  for (const [baseline, excitation, decay, spell] of cases) {
    const params = { baseline, excitation: spell(excitation), decay };
    const lines = await rows(datagen("Hawkes", params), 16, { batch_size: 2048 });
    const level = baseline / (1 - excitation / decay);
    const gain = -Math.expm1(-decay) * excitation / decay;
    const memory = gain + Math.exp(-decay);
    const ofRate = level * gain ** 2 / (1 - memory ** 2);
    assertMoments(lines, level, level + ofRate);
    assertNear(
      autocorrelation(lines, 1),
      (gain * level + memory * ofRate) / (level + ofRate),
      0.04,
    );
  }
});

Deno.test("a parameter acts at its own step", async () => {
  const [line] = await rows(datagen("INAR", { alpha: 0, rate: "1000 * (t == 2)" }), 4);
  assert.deepEqual(line.map(Math.sign), [0, 0, 1, 0]);
  const params = { baseline: "1000 * (t == 2)", excitation: "25 * (t == 2)", decay: 50 };
  const [events] = await rows(datagen("Hawkes", params), 5);
  assert.deepEqual(events.map(Math.sign), [0, 0, 1, 1, 0]);
});

Deno.test("a row is the same whether or not another row of its tile leaves the tables", async () => {
  const generator = datagen("INAR", { rate: "per_series(5 if uniform() < 0.999 else 500)" });
  const calm = datagen("INAR", { rate: "per_series(5 if uniform() < 0.999 else 6)" });
  const [mixed, usual] = await Promise.all([generator, calm].map((x) => rows(x, 8, MANY)));
  const isSmall = (_: unknown, i: number) => mixed[i][0] < 100;
  assert(!mixed.every(isSmall));
  assert.deepEqual(mixed.filter(isSmall), usual.filter(isSmall));
});

Deno.test("explosive and impossible parameters are refused by name", async () => {
  for (const alpha of [1, [0.6, 0.4], [0.5, "t / 8"], "0.5 - t", "sqrt(t - 3) / 9", "1e30 * t"]) {
    await assertRefused(datagen("INAR", { alpha }), "alpha");
  }
  for (const rate of [-1, "2 - t", "1 / t", "sqrt(t - 3)"]) {
    await assertRefused(datagen("INAR", { rate }), "rate");
  }
  for (const excitation of [1, "t / 2", "-t"]) {
    await assertRefused(datagen("Hawkes", { excitation }), "excitation");
  }
  await assertRefused(datagen("Hawkes", { decay: "t", excitation: 0 }), "decay");
});
