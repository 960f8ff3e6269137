/** The shipped configs of everyday series: each runs quietly, and has what makes it its kind. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { run } from "../../mod.ts";
import { CONF } from "../cli/support.ts";
import { withFile } from "../formats/read/support.ts";
import { assertNear, autocorrelation, correlation } from "../generators/statistics.ts";

type Columns = Record<string, number[]>;

/** Tests the columns of the first `rows` series, end to end. An empty cell is NaN. */
function shipped(name: string, what: string, rows: number, check: (columns: Columns) => void) {
  Deno.test(`conf/${name}.yaml ${what}`, () =>
    withFile("x", "", async (file) => {
      const told: string[] = [];
      const overrides = [`batch_size=${rows}`, `output=${file}.csv`];
      await run(join(CONF, `${name}.yaml`), overrides, { notify: (text) => told.push(text) });
      assert.deepEqual(told, []);
      const text = Deno.readTextFileSync(`${file}.csv`).trimEnd();
      const [head, ...lines] = text.split("\n").map((line) => line.split(","));
      check(Object.fromEntries(head.map((key, i) => [key, lines.map((x) => parseFloat(x[i]))])));
    }));
}

const mean = (values: number[]) => values.reduce((a, b) => a + b) / values.length;
const meanAt = (values: number[], test: (step: number) => boolean) =>
  mean(values.filter((_, step) => test(step)));
const changes = (values: number[]) => values.slice(1).map((x, i) => x - values[i]);

shipped("intermittent_demand", "is mostly 0, and else a few whole units", 20, ({ demand }) => {
  const orders = demand.filter((x) => x !== 0);
  assertNear(orders.length / demand.length, 0.2, 0.06);
  assertNear(mean(orders), 4.5, 0.6);
  assert.ok(orders.every((x) => Number.isInteger(x) && x >= 1));
});

shipped("energy_load", "peaks twice a day, and rises with cold", 1, ({ load, temperature }) => {
  const at = (hour: number) => meanAt(load, (step) => step % 24 === hour);
  assert.ok(at(19) > at(8) && at(8) > 1.15 * Math.max(at(3), at(13)));
  assert.ok(meanAt(load, (step) => step % 168 >= 120) < 0.97 * mean(load));
  const [night, cold] = [load, temperature].map((x) => x.filter((_, step) => step % 24 === 3));
  assert.ok(correlation(night, cold) < -0.5);
});

shipped("clickstream", "is a funnel with a daily rhythm", 2, (columns) => {
  const { sessions, pageviews, conversions } = columns;
  assert.ok(sessions.every((x, i) => conversions[i] <= x && x <= pageviews[i]));
  const at = (hour: number) => meanAt(sessions, (step) => step % 24 === hour);
  assert.ok(at(15) > 2 * at(3));
  assertNear(mean(conversions) / mean(sessions), 0.025, 0.006);
});

shipped("active_users", "grows, and jumps at weekends and launches", 8, ({ users, launch }) => {
  const growth = changes(users.map(Math.log));
  assert.ok(meanAt(growth, (step) => launch[step + 1] === 1) > 0.25);
  assertNear(meanAt(growth, (step) => step % 365 % 7 === 4), Math.log(1.2), 0.04);
  const [early, late] = [0, 3].map((q) =>
    meanAt(users, (step) => Math.floor(step % 365 / 91) === q)
  );
  assert.ok(late > 1.1 * early);
});

shipped("vital_signs", "dips at night, and its signs move together", 1, (columns) => {
  const { heart_rate, respiration, spo2, temperature } = columns;
  const at = (hour: number) => meanAt(heart_rate, (step) => Math.floor(step / 60) % 24 === hour);
  assert.ok(at(16) > at(4) + 4);
  assert.ok(correlation(heart_rate, respiration) > 0.5);
  assert.ok(spo2.every((x) => x > 90 && x <= 100));
  assertNear(mean(temperature), 36.7, 0.1);
});

shipped("ecg", "has sharp R peaks at a resting pulse, each with a T wave", 1, ({ ecg }) => {
  const beats = [...ecg.keys()].filter((step) => ecg[step] >= 0.7 && ecg[step - 1] < 0.7);
  const gaps = changes(beats);
  assert.ok(gaps.length >= 8 && gaps.every((gap) => gap > 155 && gap < 290), String(gaps));
  assert.ok(new Set(gaps).size > 2);
  assert.ok(ecg.filter((x) => x > 0.7).length < 0.04 * ecg.length);
  assertNear(mean(gaps.map((gap, i) => ecg[beats[i] + Math.round(0.31 * gap)])), 0.3, 0.06);
});

shipped("iot_sensor", "drops out in runs, and gets noisier", 1, ({ reading }) => {
  const lost = reading.map((x) => Number(Number.isNaN(x)));
  assert.ok(mean(lost) > 0 && mean(lost) < 0.1 && autocorrelation([lost], 1) > 0.7);
  const noise = (part: number[]) => mean(changes(part).filter(Number.isFinite).map(Math.abs));
  assert.ok(noise(reading.slice(-400)) > 2 * noise(reading.slice(0, 400)));
});

shipped("heston", "has a volatility that rises as prices fall", 1, ({ price, volatility }) => {
  assertNear(correlation(changes(price.map(Math.log)), changes(volatility)), -0.7, 0.08);
  assertNear(mean(volatility), 0.2, 0.08);
});
