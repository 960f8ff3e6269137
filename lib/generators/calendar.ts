/** How a generator reads the calendar. */
import { demand, InputError } from "../errors.ts";
import { bounds, type Sym } from "../graph/mod.ts";
import { calendarOf, END_OF_TIME, MICROS_A_DAY } from "../time/calendar.ts";
import { parseStart, spellOffset, spellStart } from "../time/start.ts";
import type { Frame } from "./frame.ts";
import { doubles } from "./series.ts";

/** The most places for which a table is made. */
const MOST_PLACES = 2 ** 26;

/** A `start` with an offset and no zone is read in UTC, which few expect. */
function warnOfBareOffset({ trace }: Frame): void {
  const start = trace.calendar.kind === "range" && trace.calendar.start;
  if (!start) return;
  const { wall, offset, zone } = parseStart(start);
  if (zone || !offset) return;
  const local = spellStart(wall);
  trace.warnings.push({
    key: ["start"],
    reason: "has an offset but no time zone, so hours, weekdays and dates are read in UTC",
    hint: `for local time write "${local}[Area/City]", or "${local}[${spellOffset(offset)}]"`,
  });
}

/**
 * float64 `[rows, steps]` or `[1, steps]`: `read` of the wall-clock time of each of the frame's
 * steps, in microseconds. It is worked out once for every place that a step can have.
 */
export function readCalendar(at: Frame, read: (wall: bigint) => number): Sym {
  if (at.trace.calendar.kind === "micros") {
    throw new InputError("needs a frequency, and the file's times are read here without one", {
      hint: "read evenly spaced times with datagen.LoadSeries, or use a formula's weekday or hour",
    });
  }
  const calendar = calendarOf(at.trace.calendar);
  warnOfBareOffset(at);
  const places = at.places().compact();
  const [first, last] = bounds(places);
  const count = last - first + 1;
  demand(count <= MOST_PLACES, [], `would read the calendar at over ${MOST_PLACES} times`);
  demand(calendar.at(last) < END_OF_TIME, [], "runs past the year 9999; set a finer freq");
  const values = new Float64Array(count).map((_, i) => read(calendar.wall(first + i)));
  const isPlain = places.node.op === "Iota" && count === at.steps;
  if (isPlain) return doubles(values, [1, count]);
  const found = doubles(values, [count]).take(places.sub(first), 0);
  return found.broadcastTo([found.shape[0], at.steps]);
}

/** The days between the closest of the calendar's first steps, leaving changes of the clocks aside. */
export function daysApart({ trace }: Frame): number {
  const { at, wall } = calendarOf(trace.calendar);
  const gaps = Array.from({ length: 8 }, (_, i) => {
    const passed = Number(at(i + 1) - at(i));
    const shown = Number(wall(i + 1) - wall(i));
    return Math.max(passed, shown);
  });
  return Math.min(...gaps) / Number(MICROS_A_DAY);
}
