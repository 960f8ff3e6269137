/** Columns of times, from the index's calendar and a timeline's places. */
import { InputError } from "../../errors.ts";
import { sizeOf } from "../../tensor/tensor.ts";
import {
  type Calendar,
  calendarOf,
  type CalendarSpec,
  END_OF_TIME,
  MICROS_A_DAY,
} from "../../time/calendar.ts";
import { columnOf, type Index, type Timeline } from "../../time/index.ts";
import { takeArray } from "../bytes.ts";
import { bySeries, byStep } from "./index_columns.ts";
import { presentSpans } from "./ragged.ts";
import { absentOn } from "./sources.ts";
import type { Column, Time } from "./table.ts";

const SECOND = 1_000_000n;
const START_OF_TIME = -719_162n * MICROS_A_DAY;
/** How many places' times are kept, for series that share them. */
const REMEMBERED = 1 << 16;

/** The same text for two timelines only if their steps have the same times. */
export function timesKey(index: Index, timeline: Timeline | undefined): string {
  const column = columnOf(index, timeline, "places");
  if (column !== undefined) return `column ${column}`;
  const places = timeline?.places ?? [];
  return places.every((place, step) => place === step) ? "" : places.join();
}

/** Whether steps are evenly spaced in UTC, and so not on a clock that daylight saving moves. */
function slipsOnTheClock({ at, offset }: Calendar): boolean {
  const gap = at(1) - at(0);
  if (gap <= 0n) return false;
  return [90n, 180n, 270n].some((days) => {
    const place = days * MICROS_A_DAY / gap;
    const time = at(Number(place));
    return time === at(0) + place * gap && offset(time) !== offset(at(0));
  });
}

/** The times of the first of `columns` that has a line's step. They have `steps` lines a series. */
export function firstKnown(columns: readonly Column[], steps: number): Column {
  if (columns.length === 1 || !columns[0].masked) return columns[0];
  const values: Column["values"] = (chunk, scratch) => {
    const data = takeArray(scratch, "int64", chunk.rows * steps);
    const mask = scratch.take(data.length).fill(1);
    for (const { values, seriesStride, stepStride } of columns) {
      const from = values(chunk, scratch);
      for (let i = 0; i < data.length; i++) {
        if (!mask[i]) continue;
        const at = Math.floor(i / steps) * seriesStride + i % steps * stepStride;
        data[i] = from.data[at];
        mask[i] = from.mask?.[at] ?? 0;
      }
    }
    return { data, mask };
  };
  return { ...columns[0], seriesStride: steps, stepStride: 1, values };
}

/** Makes the columns of times that a table needs. */
export class Times {
  readonly #at: (place: number) => bigint;
  readonly #time: Time;
  readonly #known = new Map<number, bigint>();

  /** `counted`: a reader adds steps to a first time, on a clock with no daylight saving. */
  constructor(private readonly index: Index, spec: CalendarSpec, counted = false) {
    const calendar = calendarOf(spec);
    this.#at = (place) => calendar.at(place);
    const telling = spec.kind === "range" ? [0, 1].map(this.#at) : [];
    const times = spec.kind === "list" ? spec.times : BigInt64Array.from(telling);
    const inUtc = counted && spec.kind === "range" && slipsOnTheClock(calendar);
    this.#time = {
      zone: (inUtc ? undefined : calendar.zone) ?? (calendar.zoned ? "UTC" : undefined),
      fractions: times.some((time) => time % SECOND !== 0n),
    };
  }

  #timeAt(place: number): bigint {
    const time = this.#at(place);
    if (time >= START_OF_TIME && time < END_OF_TIME) return time;
    const side = time < 0n ? "before the year 1" : "beyond the year 9999";
    throw new InputError(`the timestamp of step ${place} lies ${side}`, {
      key: ["freq"],
      hint: `use a finer freq, ${time < 0n ? "a later" : "an earlier"} start or fewer steps`,
    });
  }

  #timeOf(place: bigint): bigint {
    if (this.index.calendar?.kind === "micros") return place;
    const key = Number(place);
    const known = this.#known.get(key);
    if (known !== undefined) return known;
    if (this.#known.size === REMEMBERED) this.#known.clear();
    const time = this.#timeAt(key);
    this.#known.set(key, time);
    return time;
  }

  /** Where a row has no time axis, time runs down the `rows`. */
  downRows(rows: number): Column {
    // A calendar that runs out is refused now, before anything is written.
    this.#timeAt(Math.max(0, rows - 1));
    const column = bySeries("timestamp", (first, data) => {
      for (let i = 0; i < data.length; i++) data[i] = this.#timeAt(first + i);
    });
    return { ...column, time: this.#time };
  }

  /** The time of each of the `steps` lines of a series. A timeline of one step has it on all. */
  ofSteps(timeline: Timeline | undefined, steps: number): Column {
    const length = timeline ? sizeOf(timeline.shape) : steps;
    const source = columnOf(this.index, timeline, "places");
    const placeOf = (step: number): number => {
      const own = length === 1 ? 0 : step;
      return timeline?.places?.[own] ?? own;
    };
    if (source === undefined) this.#timeAt(placeOf(Math.max(0, steps - 1)));
    const shared = byStep("timestamp", steps, (_, data) => {
      for (let step = 0; step < steps; step++) data[step] = this.#timeAt(placeOf(step));
    });
    if (source === undefined) return { ...shared, ascending: false, time: this.#time };
    const absent = absentOn(this.index, timeline);
    const { masked } = this.index.columns[source];
    return {
      ...shared,
      kind: "field",
      masked: masked || absent !== undefined,
      time: this.#time,
      seriesStride: length,
      stepStride: length === 1 ? 0 : 1,
      values: (chunk, scratch) => {
        const places = chunk.index![source];
        const lacking = absent?.(chunk);
        const data = takeArray(scratch, "int64", places.data.length);
        const mask = masked || lacking ? scratch.take(data.length) : undefined;
        for (let i = 0; i < data.length; i++) {
          if (mask) mask[i] = (places.mask?.[i] ?? 0) | (lacking?.[i] ?? 0);
          data[i] = mask?.[i] ? 0n : this.#timeOf(places.data[i] as bigint);
        }
        return { data, mask };
      },
    };
  }

  /** The time of each series' first step, or of the timeline's where it has none. */
  ofFirstStep(timeline: Timeline | undefined): Column {
    const source = columnOf(this.index, timeline, "places");
    const absent = absentOn(this.index, timeline);
    if (!timeline || (source === undefined && !absent)) return this.ofSteps(timeline, 1);
    const length = sizeOf(timeline.shape);
    return {
      ...bySeries("timestamp", () => {}),
      ascending: false,
      time: this.#time,
      values: (chunk, scratch) => {
        const spans = absent && presentSpans(absent(chunk), chunk.rows, length);
        const places = source === undefined ? undefined : chunk.index![source].data;
        const data = takeArray(scratch, "int64", chunk.rows);
        for (let row = 0; row < chunk.rows; row++) {
          const step = spans?.starts[row] ?? 0;
          const place = places?.[row * length + step] ?? timeline.places?.[step] ?? step;
          data[row] = this.#timeOf(BigInt(place));
        }
        return { data };
      },
    };
  }
}
