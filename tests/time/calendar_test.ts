import assert from "node:assert/strict";
import { jobsOf } from "../../lib/manifest/jobs.ts";
import { calendarOf, parseCalendar, toDate } from "../../lib/time/calendar.ts";
import { fixedStart } from "../../lib/time/start.ts";
import { SINE } from "../run/support.ts";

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
    ["2024-01-05T15:30", "bh", "2024-01-05T15:30 2024-01-05T16:30 2024-01-08T09:30"],
    ["2024-01-05T17:00", "3bh", "2024-01-05T17:00 2024-01-08T12:00 2024-01-08T15:00"],
    ["2024-01-16", "SMS", "2024-02-01 2024-02-15 2024-03-01"],
    ["2024-01-16", "3SME-27", "2024-01-27 2024-02-29 2024-04-27"],
    ["2024-01-16", "2WOM-4FRI", "2024-01-26 2024-03-22 2024-05-24"],
  ];
  for (const [start, freq, times] of cases) assert.equal(firstThree(start, freq), times);
});

Deno.test("a bad start or freq names its key", () => {
  for (const start of ["", "soon", "2023-02-29", "2024-13-01", "2024-01-00", "2024-01-01T24:00"]) {
    assert.throws(() => parseCalendar(start), /^InputError: start: /, start);
  }
  for (
    const freq of [
      "",
      "0D",
      "0ME",
      "-1h",
      "m",
      "ns",
      "0.5us",
      "W-JAN",
      "ME-JAN",
      "hourly",
      "0bh",
      "SMS-1",
      "SME-28",
      "WOM-5MON",
    ]
  ) {
    assert.throws(() => parseCalendar("2024", freq), /^InputError: freq: /, freq);
  }
});

Deno.test("in a zone, spans pass and days follow the clock", () => {
  const cases = [
    ["2024-03-30[Europe/Paris]", "D", "2024-03-29T23:00 2024-03-30T23:00 2024-03-31T22:00"],
    ["2024-03-30[europe/paris]", "24h", "2024-03-29T23:00 2024-03-30T23:00 2024-03-31T23:00"],
    // A step that is skipped comes an hour later, and one that is repeated comes the first time.
    ["2024-03-30T02:30[Europe/Paris]", "D", "2024-03-30T01:30 2024-03-31T01:30 2024-04-01T00:30"],
    ["2024-10-26T02:30[Europe/Paris]", "D", "2024-10-26T00:30 2024-10-27T00:30 2024-10-28T01:30"],
    [
      "2024-10-27T02:30+01:00[Europe/Paris]",
      "D",
      "2024-10-27T01:30 2024-10-28T01:30 2024-10-29T01:30",
    ],
    ["2024-07-01T22:00Z[Europe/Paris]", "MS", "2024-07-31T22:00 2024-08-31T22:00 2024-09-30T22:00"],
    // This day had no midnight.
    ["2018-11-04[America/Sao_Paulo]", "D", "2018-11-04T03:00 2018-11-05T02:00 2018-11-06T02:00"],
  ];
  for (const [start, freq, times] of cases) assert.equal(firstThree(start, freq), times, start);
});

Deno.test("a start that its zone does not have once is refused, with the fix", () => {
  const cases = [
    ["2024-03-31T02:30[Europe/Paris]", "skip", "2024-03-31T03:30:00+02:00[Europe/Paris]"],
    ["2024-10-27T02:30[Europe/Paris]", "twice", "2024-10-27T02:30:00+01:00[Europe/Paris]"],
    ["2024-07-01T00:00+01:00[Europe/Paris]", "not at +01:00", "00:00:00+02:00[Europe/Paris]"],
    ["2024-07-01[Europe/Pariss]", "not a time zone", "Europe/Paris?"],
    ["2024-07-01[New York]", "not a time zone", "America/New_York?"],
  ];
  for (const [start, ...parts] of cases) {
    const says = ({ message }: Error) => parts.every((part) => message.includes(part));
    assert.throws(() => parseCalendar(start), says, start);
  }
});

Deno.test("every kind of calendar shows the local clock, also before its first place", () => {
  const zone = "Europe/Paris";
  const range = parseCalendar(`2024-10-27T03:00[${zone}]`, "h");
  const list = calendarOf({
    kind: "list",
    times: BigInt64Array.of(range.at(0), range.at(1)),
    zone,
  });
  const micros = calendarOf({ kind: "micros", zone });
  const walls = [range.wall, list.wall, (place: number) => micros.wall(Number(range.at(place)))];
  for (const wall of walls) {
    assert.deepEqual([-3, -2, -1, 0].map((place) => toDate(wall(place)).getUTCHours()), [
      1,
      2,
      2,
      3,
    ]);
  }
});

Deno.test("now and today are written out, to the second", () => {
  const now = Date.parse("2024-10-27T01:30:05.750Z");
  assert.equal(fixedStart("now[Europe/Paris]", now), "2024-10-27T02:30:05+01:00[Europe/Paris]");
  assert.equal(fixedStart("today[America/Toronto]", now), "2024-10-26[America/Toronto]");
  const later = now + 86_400_000;
  assert.equal(new Date(fixedStart("now", later)).getTime(), later - 750);
  assert.equal(fixedStart("2024", now), "2024");
});

Deno.test("an override with a zone is told how to quote it", () => {
  const request = { file: SINE, overrides: ["start=now[UTC]"] };
  assert.throws(() => jobsOf(request), /"start='now\[UTC\]'"/);
});
