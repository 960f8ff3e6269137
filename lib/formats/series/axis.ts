/** The calendar of a table's times, and how its series lie along it. */
import { calendarOf, type CalendarSpec } from "../../time/calendar.ts";
import { inferCalendar } from "../../time/infer.ts";
import type { TimeMeaning } from "./lines.ts";
import { gcd, type Survey } from "./survey.ts";

/** Series that would have a line at less than this share of their steps are taken to be uneven. */
const LEAST_FILL = 0.05;
/** How many places a stride is tried at. A calendar's pattern repeats within them. */
const TRIED_PLACES = 800;

interface Scale {
  readonly calendar?: CalendarSpec;
  /** Absent where times have no places, and only give an order. */
  readonly placeOf?: (time: number) => number;
  /** The places between two steps, if the series are even. */
  readonly stride: number;
}

export interface Axis extends Scale {
  /** The places between two steps; 0 where a series has a step for each of its lines, and no more. */
  readonly stride: number;
  /** The steps of each series, from its first line to its last. */
  readonly lengths: readonly number[];
  /** Whether step `i` of every series is at place `i`. */
  readonly isPlain: boolean;
  readonly hasGaps: boolean;
  readonly range: readonly [number, number];
}

/** Finds a time among `times`, which ascend. The one after the last that was found is tried first. */
function lookup(times: Float64Array, places?: Float64Array): (time: number) => number {
  let at = 0;
  return (time) => {
    at += 1;
    if (times[at] !== time) {
      at = 0;
      for (let end = times.length - 1; at < end;) {
        const middle = (at + end) >>> 1;
        if (times[middle] < time) at = middle + 1;
        else end = middle;
      }
    }
    return places ? places[at] : at;
  };
}

/** The places that `pace` spans everywhere, as where weekly series start on different days; else 1. */
function strideOn(spec: CalendarSpec, pace: number, last: number): number {
  const { at } = calendarOf(spec);
  const spans = (from: number, stride: number): number => Number(at(from + stride) - at(from));
  let stride = 1;
  while (stride < last && spans(0, 2 * stride) <= pace) stride *= 2;
  for (let step = stride / 2; step >= 1; step /= 2) {
    if (spans(0, stride + step) <= pace) stride += step;
  }
  for (let from = 0; from <= Math.min(TRIED_PLACES, last - stride); from++) {
    if (spans(from, stride) !== pace) return 1;
  }
  return spans(0, stride) === pace ? stride : 1;
}

/** Places that are one `unit` apart, the longest that has all the times. */
function evenScale(
  { extents, pace }: Survey,
): Required<Omit<Scale, "calendar">> & { first: number; unit: number } {
  const first = extents.reduce((least, { earliest }) => Math.min(least, earliest), Infinity);
  const unit = extents.reduce((common, { earliest }) => gcd(earliest - first, common), pace) || 1;
  return { first, unit, stride: pace / unit || 1, placeOf: (time) => (time - first) / unit };
}

function scaleOf(survey: Survey, dates?: TimeMeaning): Scale {
  if (!dates) return survey.isWhole ? evenScale(survey) : { stride: 0 };
  const { zone } = dates;
  if (!survey.times) {
    const { first, unit, ...scale } = evenScale(survey);
    const calendar = inferCalendar(BigInt64Array.from([first, first + unit], BigInt), zone)
      ?.calendar;
    if (calendar && /\d*(us|ms|s|min|h)$/.test(calendar.freq)) return { ...scale, calendar };
    return { calendar: { kind: "micros", zone }, placeOf: (time) => time, stride: 0 };
  }
  const times = BigInt64Array.from(survey.times, BigInt);
  const inferred = inferCalendar(times, zone);
  const placeOf = lookup(survey.times, inferred?.places);
  if (!inferred) return { calendar: { kind: "list", times, zone }, placeOf, stride: 0 };
  const { calendar, places } = inferred;
  return { calendar, placeOf, stride: strideOn(calendar, survey.pace, places.at(-1)!) };
}

export function axisOf(survey: Survey, dates?: TimeMeaning): Axis {
  const scale = scaleOf(survey, dates);
  const { placeOf } = scale;
  const counts = survey.extents.map(({ lines }) => lines);
  const ends = survey.extents.map(({ earliest, latest, lines }) =>
    placeOf ? [placeOf(earliest), placeOf(latest)] : [0, lines - 1]
  );
  const total = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);
  const spans = ends.map(([first, last]) => (last - first) / scale.stride + 1);
  const isEven = scale.stride > 0 && total(counts) >= LEAST_FILL * total(spans);
  const lengths = isEven ? spans : counts;
  return {
    ...scale,
    stride: isEven ? scale.stride : 0,
    lengths,
    isPlain: ends.every(([first, last], i) => first === 0 && last === lengths[i] - 1),
    hasGaps: total(lengths) > total(counts),
    range: [
      ends.reduce((least, [first]) => Math.min(least, first), Infinity),
      ends.reduce((most, [, last]) => Math.max(most, last), -Infinity),
    ],
  };
}
