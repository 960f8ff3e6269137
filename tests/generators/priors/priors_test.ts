import assert from "node:assert/strict";
import { evaluate } from "../../../lib/engine/evaluate.ts";
import { pastSeasons } from "../../../lib/generators/priors/cycles.ts";
import { table } from "../../../lib/generators/series.ts";
import { numbers } from "../../support.ts";
import { assertClose, assertRefused, datagen, filled, mean, range, rows } from "../configs.ts";
import { shocks } from "../processes/support.ts";
import { assertNear, autocorrelation, correlation, covariance } from "../statistics.ts";

const prior = (name: string, params: object, steps: number, batch_size = 32) =>
  rows(datagen(`${name}Prior`, params), steps, { batch_size });
const differences = (row: number[], lag = 1) => row.slice(lag).map((x, t) => x - row[t]);
const SEASON_ALONE = { trend: 0, noise: 0, evolution: 0, multiplicative: 0 };

Deno.test("past seasons are summed at each row's own period, also one longer than the row", () => {
  const periods = [1, 2, 7, 12, 50, 149, 150, 400];
  const kept = [0.5, 1, 0.9, 0, 1, 0.7, 1, 0.9];
  const x = periods.map((_, row) => shocks(150, row));
  const [sums] = evaluate([
    pastSeasons(table(x.flat(), [8, 150]), table(periods, [8, 1]), table(kept, [8, 1])),
  ]);
  const wanted = (row: number, t: number): number => {
    const before = t - periods[row];
    return before < 0 ? 0 : x[row][before] + kept[row] * wanted(row, before);
  };
  assertClose(numbers(sums), x.flatMap((steps, row) => steps.map((_, t) => wanted(row, t))), 1e-4);
});

Deno.test("a season that does not evolve repeats at its row's period, in a shape of its own", async () => {
  const made = await prior("TrendSeason", { ...SEASON_ALONE, period: "5 + series" }, 60, 12);
  for (const [i, row] of made.entries()) {
    assertClose(row.slice(5 + i), row.slice(0, -5 - i));
    assert(covariance(row) > 1e-3);
  }
});

Deno.test("weekends lower two days in a row of each seven", async () => {
  const week = 7 * 24;
  const made = await prior("TrendSeason", { ...SEASON_ALONE, period: 24, weekend: 0.8 }, 2 * week);
  for (const row of made) assertClose(row.slice(week), row.slice(0, week));
  const daily = made.map((row) => range(week).map((t) => mean(row.slice(t, t + 24))));
  const afterLowest = (days: number) =>
    mean(daily.map((means) => {
      const [low, high] = [Math.min(...means), Math.max(...means)];
      const at = (shift: number) => means.at((means.indexOf(low) + shift) % week)!;
      return (Math.min(at(24 * days), at(-24 * days)) - low) / (high - low);
    }));
  assert(afterLowest(1) < 0.5 && afterLowest(3) > 0.7, `${afterLowest(1)}, ${afterLowest(3)}`);
});

Deno.test("multiplicative rows are positive", async () => {
  for (const name of ["TrendSeason", "ETS"]) {
    assert((await prior(name, { multiplicative: 1 }, 200)).flat().every((x) => x > 0));
  }
});

Deno.test("a SARIMA prior is stable at the highest orders, and starts stationary", async () => {
  const params = { period: 1, max_ar: 8, max_ma: 8, integrated: 0 };
  const made = await prior("SARIMA", params, 300, 256);
  const scaled = made.map((row) => row.map((x) => x * x / mean(row.map((y) => y * y))));
  for (const t of [0, 150, 299]) assertNear(mean(scaled.map((row) => row[t])), 1, 0.3);
});

Deno.test("with both unit roots and no other weights, only a season's lag is left", async () => {
  const params = { period: 6, max_ar: 0, max_ma: 0, integrated: 1, seasonally_integrated: 1 };
  const left = (await prior("SARIMA", params, 600)).map((row) => differences(differences(row), 6));
  for (const lag of [1, 5, 7, 12]) assertNear(autocorrelation(left, lag), 0, 0.04);
  assertNear(autocorrelation(left, 6), -0.47, 0.05);
});

Deno.test("the changes of simple exponential smoothing have the correlation that alpha gives", async () => {
  const params = { period: 1, alpha: 0.4, trended: 0, multiplicative: 0 };
  const changes = (await prior("ETS", params, 600)).map((row) => differences(row));
  assertNear(autocorrelation(changes, 1), -0.6 / (1 + 0.6 ** 2), 0.03);
  assertNear(autocorrelation(changes, 2), 0, 0.03);
});

Deno.test("a causal link joins channels at one lag, in either order, and without links none does", async () => {
  const strongest = async (density: number) => {
    const params = { feature_size: 2, hidden: 0, max_lag: 3, density, source: "normal(0, 1)" };
    return (await prior("Causal", params, 500, 64)).map((row) => {
      const [a, b] = [0, 1].map((channel) => row.filter((_, i) => i % 2 === channel));
      const byLag = range(7).map((i) => Math.abs(correlation(a.slice(3, -3), b.slice(i))));
      const [best, next] = byLag.toSorted((x, y) => y - x);
      assert(next < 0.2);
      return best > 0.25 ? byLag.indexOf(best) : null;
    }).filter((lag) => lag !== null);
  };
  const lags = await strongest(1);
  assert(lags.length > 40);
  assert.equal(new Set(lags).size, 7);
  assert.deepEqual(await strongest(0), []);
});

Deno.test("spikes come once a period or at their rate, and fade by their decay", async () => {
  for (const row of await prior("Spike", { period: 10, decay: 0.5, upward: 1 }, 100)) {
    const added = row.map((x, t) => x - 0.5 * (row[t - 1] ?? 0));
    const hits = range(100).filter((t) => added[t] > 1e-4);
    assert.deepEqual(differences(hits), Array(9).fill(10));
  }
  const random = await prior("Spike", { period: 1, rate: 0.1, decay: 0, upward: 0 }, 500);
  assertNear(mean(random.flat().map((x) => Number(x < 0))), 0.1, 0.01);
});

Deno.test("steps change at their rate, and hold in between", async () => {
  const made = await prior("Step", { rate: 0.05, lag: 0 }, 500);
  const changes = made.flatMap((row) => differences(row));
  assertNear(mean(changes.map((x) => Number(x !== 0))), 0.05, 0.007);
});

Deno.test("a prior refuses a drawn parameter that is out of range, by name", async () => {
  await assertRefused(datagen("ETSPrior", { alpha: "uniform(2, 3)" }), "alpha");
  await assertRefused(datagen("SARIMAPrior", { period: "series - 5" }), "period");
  await assertRefused(datagen("CausalPrior", { source: filled(1, { feature_size: 2 }) }), "source");
});
