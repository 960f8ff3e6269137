import assert from "node:assert/strict";
import { parseCalendar, toDate } from "../../lib/time/calendar.ts";

function firstThree(start?: string, freq?: string) {
  const { at } = parseCalendar(start, freq);
  return [0, 1, 2].map((step) => toDate(at(step)).toISOString().replace(/(T00:00)?:00.000Z/, ""))
    .join(" ");
}

Deno.test("frequencies step as in pandas", () => {
  const cases = [
    [undefined, undefined, "2000-01-01 2000-01-02 2000-01-03"],
    ["2024-01-01 23:00", "1h30min", "2024-01-01T23:00 2024-01-02T00:30 2024-01-02T02:00"],
    ["2024-01-15", "ME", "2024-01-31 2024-02-29 2024-03-31"],
    ["2024-01-15T06:00", "2MS", "2024-02-01T06:00 2024-04-01T06:00 2024-06-01T06:00"],
    ["1969-12", "QE-NOV", "1970-02-28 1970-05-31 1970-08-31"],
    ["2024", "YS", "2024-01-01 2025-01-01 2026-01-01"],
    ["20240105", "B", "2024-01-05 2024-01-08 2024-01-09"],
    ["2024-03-30", "BME", "2024-04-30 2024-05-31 2024-06-28"],
    ["2024-01-02", "W-MON", "2024-01-08 2024-01-15 2024-01-22"],
    ["2024-01-01T00:00+02:00", "MS", "2023-12-31T22:00 2024-01-31T22:00 2024-02-29T22:00"],
  ];
  for (const [start, freq, times] of cases) assert.equal(firstThree(start, freq), times);
});

Deno.test("a bad start or freq names its key", () => {
  for (const start of ["", "soon", "2023-02-29", "2024-13-01", "2024-01-00", "2024-01-01T24:00"]) {
    assert.throws(() => parseCalendar(start), /^InputError: start: /, start);
  }
  for (const freq of ["", "0D", "0ME", "-1h", "m", "ns", "0.5us", "W-JAN", "ME-JAN", "hourly"]) {
    assert.throws(() => parseCalendar("2024", freq), /^InputError: freq: /, freq);
  }
});
