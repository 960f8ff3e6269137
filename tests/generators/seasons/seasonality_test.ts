import assert from "node:assert/strict";
import { compiledOf } from "../../support.ts";
import { assertClose, assertRefused, datagen, firstRow, range } from "../configs.ts";

Deno.test("seasonality follows start and freq", async () => {
  const week = { profile: { mon: 1, tue: 2, Wednesday: 3, thu: 4, fri: 5, sat: 6, sun: 7 } };
  const months = { profile: range(12), interpolation: "step" };
  const leap = { profile: { "02-29": 1, "03-01": 0 }, interpolation: "step" };
  const cases: [string, object, string, string, number[]][] = [
    ["Daily", {}, "2024-01-01", "6h", [-1, 0, 1, 0, -1]],
    ["Daily", { amplitude: 2, offset: 10 }, "1960-01-01T12:00", "12h", [12, 8, 12]],
    ["Daily", { profile: range(24) }, "2024-01-01T22:00", "h", [22, 23, 0, 1]],
    [
      "Daily",
      { profile: { 6: 0, 18: 12 }, interpolation: "linear" },
      "2024-01-01",
      "3h",
      [6, 3, 0, 3, 6, 9, 12, 9],
    ],
    ["Weekly", week, "2024-03-01", "D", [5, 6, 7, 1, 2, 3, 4, 5]],
    ["Weekly", week, "2024-03-01", "B", [5, 1, 2, 3]],
    ["Weekly", { ...week, interpolation: "step" }, "2024-03-03", "12h", [7, 7, 1, 1]],
    ["Yearly", months, "2023-11-01", "MS", [10, 11, 0, 1]],
    ["Yearly", leap, "2024-02-28", "D", [0, 1, 0]],
    ["Yearly", leap, "2023-02-28", "D", [0, 0, 0]],
  ];
  for (const [name, params, start, freq, wanted] of cases) {
    const made = await firstRow(`${name}Seasonality`, params, wanted.length, { start, freq });
    assertClose(made, wanted);
  }
});

Deno.test("a smooth profile has no corners and never overshoots", async () => {
  const profile = { 0: 0, 6: 0.1, 9: 1, 18: 1 };
  const day = await firstRow("DailySeasonality", { profile }, 1442, { freq: "min" });
  assertClose([Math.min(...day), Math.max(...day), day[360]], [0, 1, 0.1]);
  // Straight lines would bend by 0.005 at 9:00.
  const bends = day.slice(2).map((x, t) => Math.abs(x - 2 * day[t + 1] + day[t]));
  assert.ok(Math.max(...bends) < 3e-4);
});

Deno.test("a bad profile is refused by its key", async () => {
  const cases: [string, object, string][] = [
    ["DailySeasonality", { profile: { 24: 1 } }, "profile.24"],
    ["DailySeasonality", { profile: [] }, "profile"],
    ["WeeklySeasonality", { profile: { mon: 1, monday: 2 } }, "profile.monday"],
    ["YearlySeasonality", { profile: { "02-30": 1 } }, "profile.02-30"],
  ];
  for (const [name, params, key] of cases) await assertRefused(datagen(name, params), key);
});

Deno.test("seasonality follows the wall clock, and warns of an offset with no zone", async () => {
  const hours = { profile: range(24) };
  const spring = { start: "2024-03-31[Europe/Paris]", freq: "h" };
  assertClose(await firstRow("DailySeasonality", hours, 4, spring), [0, 1, 3, 4]);
  const offset = { start: "2024-01-01T00:00+09:00", freq: "h" };
  assertClose(await firstRow("DailySeasonality", hours, 2, offset), [15, 16]);
  const warned = (start: string) =>
    compiledOf({ generator: datagen("DailySeasonality", {}), seq_len: 2, start }).warnings
      .map(({ key }) => key);
  assert.deepEqual(warned(offset.start), [["start"]]);
  assert.deepEqual(warned("2024-01-01T00:00Z"), []);
  assert.deepEqual(warned(`${offset.start}[Asia/Tokyo]`), []);
});

Deno.test("a year with no leap day has no jump, and its dates keep their values", async () => {
  const seam = { start: "2023-02-28T22:00", freq: "h" };
  const values = await firstRow("YearlySeasonality", { amplitude: 100 }, 4, seam);
  for (const t of [1, 2, 3]) assert.ok(Math.abs(values[t] - values[t - 1] - 0.063) < 0.005);
  const profile = { "02-13": 0, "02-14": 5, "02-15": 0, "03-01": 14 };
  const params = { profile, interpolation: "linear" };
  const halves = await firstRow("YearlySeasonality", params, 33, {
    start: "2023-02-13",
    freq: "12h",
  });
  assertClose(halves, [0, 2.5, 5, 2.5, ...range(29).map((t) => t / 2)]);
  const february = (year: number) => firstRow("YearlySeasonality", {}, 28, { start: `${year}-02` });
  assert.deepEqual(await february(2023), await february(2024));
});
