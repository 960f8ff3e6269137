import assert from "node:assert/strict";
import { calendarOf, parseCalendar } from "../../lib/time/calendar.ts";
import { inferCalendar } from "../../lib/time/infer.ts";
import { seeded } from "../support.ts";

const FREQUENCIES = `250us 5ms s 15min 90min h 6h D 3D B 2B bh 3bh W-SUN 2W-WED MS 2MS ME BMS BME
  QS-JAN QE-DEC QE-NOV BQS-FEB YS-JUL 2YE-DEC BYE-MAR SMS SME SMS-20 SME-1 WOM-3FRI 2WOM-1MON`;

Deno.test("a frequency is found again from times with gaps, in a zone too", () => {
  const random = seeded(1);
  for (const freq of FREQUENCIES.split(/\s+/)) {
    for (const zone of [undefined, "Europe/Paris", "Australia/Lord_Howe"]) {
      const { at } = parseCalendar(`2023-03-20T10:15${zone ? `[${zone}]` : ""}`, freq);
      const places = [...Array(90).keys()].filter((place) => place === 0 || random() < 0.7);
      const times = BigInt64Array.from(places, at);
      const found = inferCalendar(times, zone)!;
      assert.equal(found.calendar.freq, freq, zone);
      assert.deepEqual([...found.places], places);
      assert.deepEqual(BigInt64Array.from(places, calendarOf(found.calendar).at), times);
    }
  }
});

Deno.test("a few times get the plainest frequency, and irregular ones none", () => {
  const freqOf = (times: string[], zone?: string) =>
    inferCalendar(BigInt64Array.from(times, (time) => parseCalendar(time).at(0)), zone)?.calendar
      .freq;
  assert.equal(freqOf(["2024-01-01", "2024-02-01"]), "MS");
  assert.equal(freqOf(["2024-01-01", "2024-01-02", "2024-01-03"]), "D");
  assert.equal(freqOf(["2024-01-31", "2024-02-01"]), "D");
  assert.equal(freqOf(["2024-01-04", "2024-01-05", "2024-01-08"]), "B");
  assert.equal(freqOf(["2024-03-30", "2024-03-31", "2024-04-01"], "Europe/Paris"), "24h");
  assert.equal(freqOf(["2024-01-01"]), undefined);
  assert.equal(freqOf(["2024-01-01", "2024-01-01T00:07:13", "2024-01-01T05:00:02"]), undefined);
});
