import assert from "node:assert/strict";
import { parseCalendar } from "../../lib/time/calendar.ts";
import { seeded } from "../support.ts";
import { runPython } from "./python.ts";

/** Zones with odd rules. Their past is settled, so two versions of the database agree on it. */
const ZONES = `UTC Europe/Paris Europe/London Europe/Dublin Europe/Moscow America/New_York
  America/Los_Angeles America/St_Johns America/Sao_Paulo America/Havana Asia/Tokyo Asia/Kolkata
  Asia/Kathmandu Australia/Sydney Australia/Lord_Howe Pacific/Chatham Pacific/Apia Antarctica/Troll`;
const ALIASES = `s min h h D D B bh bh W W-WED MS ME BMS BME QS QE-NOV BQE YS-JUL YE SMS SME SMS-2
  SMS-20 SME-1 SME-27 WOM-1MON WOM-3FRI WOM-4SUN`;

function drawCases(count: number) {
  const random = seeded(13);
  const below = (n: number) => Math.floor(random() * n);
  const pick = <T>(items: T[]) => items[below(items.length)];
  return Array.from({ length: count }, () => {
    const alias = pick(ALIASES.split(/\s+/));
    // Clocks change around the end of March and of October.
    const day = Date.UTC(1960 + below(90), pick([2, 9, below(12)]), 1 + below(40));
    const minutes = pick([0, 60 * below(24), below(1440)]);
    return {
      start: new Date(day + minutes * 60_000).toISOString().slice(0, 16),
      zone: pick(ZONES.split(/\s+/)),
      freq: pick(["", "", 2, 3, 7, 24]) + alias,
      periods: /^(h|D|B|bh)$/.test(alias) ? 300 : 30,
    };
  });
}

Deno.test("times and wall clocks are pandas', over random zones, starts and frequencies", async () => {
  const cases = drawCases(800);
  const script = `${import.meta.dirname}/date_range.py`;
  const wanted = JSON.parse(await runPython([script], JSON.stringify(cases)));
  assert.ok(wanted.filter(Boolean).length > 0.9 * cases.length);
  for (const [i, { start, zone, freq, periods }] of cases.entries()) {
    if (!wanted[i]) continue;
    const { at, wall } = parseCalendar(`${start}[${zone}]`, freq);
    const made = [at, wall].map((read) => [...Array(periods).keys()].map((t) => String(read(t))));
    assert.deepEqual(made, wanted[i], `${start}[${zone}] ${freq}`);
  }
});
