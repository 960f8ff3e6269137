/** The times of a series' steps, from a `start` and a `freq` as pandas spells them. */
import { parseFrequency } from "./frequency.ts";
import { parseStart } from "./start.ts";
import { Zone } from "./zone.ts";

export { END_OF_TIME, MICROS_A_DAY, toDate } from "./days.ts";

/** Times are microseconds since 1970-01-01 00:00, with no leap seconds. */
export interface Calendar {
  /** Whether it has a zone or an offset. Times are then in UTC, and otherwise wall-clock. */
  readonly zoned: boolean;
  /** The name of its time zone, where it has one. A `start` with a mere offset has none. */
  readonly zone?: string;
  /** The microseconds by which the clocks of `zone` are ahead of UTC at `time`; else 0. */
  offset(time: bigint): bigint;
  /** The time of a step. Step 0 is the first time at or after `start` that `freq` allows. */
  at(step: number): bigint;
  /** What the local clock shows at a step, counted as if it were UTC. A mere offset is ignored. */
  wall(step: number): bigint;
}

/** A calendar as plain data. A step on it is called a place, and may be negative. */
export type CalendarSpec =
  /** The run keys of these names. */
  | { readonly kind: "range"; readonly start?: string; readonly freq?: string }
  /** Place `i` is at `times[i]`, which ascend. Beyond them, the nearest gap repeats. */
  | { readonly kind: "list"; readonly times: BigInt64Array; readonly zone?: string }
  /** A place is its own time. */
  | { readonly kind: "micros"; readonly zone?: string };

function inZone(zone: Zone, at: Calendar["at"]): Calendar {
  return {
    zoned: true,
    zone: zone.name,
    offset: (time) => zone.offset(time),
    at,
    wall(step) {
      const time = at(step);
      return time + zone.offset(time);
    },
  };
}

function withoutZone(at: Calendar["at"], zoned: boolean): Calendar {
  return { zoned, offset: () => 0n, at, wall: at };
}

/**
 * The calendar of `pandas.date_range(start, freq=freq, tz=zone)`. By default a series
 * starts on 2000-01-01, and is daily. Throws an `InputError` that names the key at fault.
 */
export function parseCalendar(start = "2000-01-01", freq = "D"): Calendar {
  const { wall, offset, zone } = parseStart(start);
  const frequency = parseFrequency(freq.trim());
  const shift = offset ?? 0n;
  const local = frequency.from(wall);
  if (!zone) return withoutZone((step) => local(step) - shift, offset !== undefined);
  if (frequency.isAbsolute) return inZone(zone, frequency.from(wall - shift));
  return inZone(zone, (step) => {
    const shown = local(step);
    // The start may be the second of two times that the clocks show alike.
    return shown === wall ? wall - shift : zone.timeOf(shown);
  });
}

function listed(times: BigInt64Array): (place: number) => bigint {
  const last = times.length - 1;
  return (place) => {
    const nearest = Math.min(last, Math.max(0, place));
    if (place === nearest || last === 0) return times[nearest];
    const gap = place < 0 ? times[1] - times[0] : times[last] - times[last - 1];
    return times[nearest] + BigInt(place - nearest) * gap;
  };
}

export function calendarOf(spec: CalendarSpec): Calendar {
  if (spec.kind === "range") return parseCalendar(spec.start, spec.freq);
  const at = spec.kind === "list" ? listed(spec.times) : BigInt;
  return spec.zone === undefined ? withoutZone(at, false) : inZone(new Zone(spec.zone), at);
}
