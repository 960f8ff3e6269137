/** Where along the horizontal axis each value lies. */
import { type Calendar, calendarOf, END_OF_TIME } from "../../lib/time/calendar.ts";
import { columnOf, timelineOf } from "../../lib/time/index.ts";
import type { Panel, Series } from "./panel.ts";
import { type Field, lineOf, range, type Sample } from "./sample.ts";

/** Puts the lines of a figure on one kind of axis. */
export interface Positions extends Pick<Panel, "xLabel" | "offset"> {
  points(field: Field, row: number, feature?: number): Pick<Series, "x" | "y">;
  /** Whether two fields lie along the same steps. */
  together(a: Field, b: Field): boolean;
}

/** The points that have an `x`, in its order. A step without one, between two others, is a gap. */
function inOrder(x: Float64Array, y: Float64Array): Pick<Series, "x" | "y"> {
  const present = range(x.length).filter((i) => !Number.isNaN(x[i])).sort((a, b) => x[a] - x[b]);
  const points = present.flatMap((i, n) => {
    const endsRun = Number.isNaN(x[i + 1]) && n < present.length - 1;
    return endsRun ? [[x[i], y[i]], [x[i], NaN]] : [[x[i], y[i]]];
  });
  return {
    x: Float64Array.from(points, (point) => point[0]),
    y: Float64Array.from(points, (point) => point[1]),
  };
}

function axisOf(
  calendar: Calendar | undefined,
  otherwise: string,
): Pick<Panel, "xLabel" | "offset"> {
  if (!calendar) return { xLabel: otherwise };
  return {
    xLabel: calendar.zoned ? `time (${calendar.zone ?? "UTC"})` : "time",
    offset: (time) => Number(calendar.offset(BigInt(Math.round(time)))),
  };
}

/** The sample's calendar, unless it ends before place `last`. */
function calendarUpTo({ index }: Sample, last: number): Calendar | undefined {
  const calendar = index?.calendar && calendarOf(index.calendar);
  return calendar && calendar.at(last) < END_OF_TIME ? calendar : undefined;
}

/** For rows that are series: each step at its own time, and none for a step that is absent. */
export function alongSteps(sample: Sample, fields: readonly Field[]): Positions {
  const { index = { timelines: [], columns: [] }, indexTensors = [], timed } = sample;
  const longest = Math.max(...fields.map(({ steps }) => steps));
  const calendar = timed === false ? undefined : calendarUpTo(sample, longest - 1);
  const positionsOf = ({ name, steps }: Field, row: number): Float64Array => {
    const timeline = timelineOf(index, name);
    const [places, absent] = (["places", "absent"] as const)
      .map((role) => columnOf(index, timeline, role))
      .map((column) => column === undefined ? undefined : indexTensors[column]);
    // Where one step was selected, the axis is of features.
    const stepped = timeline?.shape.length !== 0;
    return new Float64Array(steps).map((_, step) => {
      if (!stepped && !calendar) return step;
      const own = stepped ? step : 0;
      const at = stepped ? row * steps + step : row;
      if (absent?.data[at] || places?.mask?.[at]) return NaN;
      if (!calendar) return step;
      return Number(calendar.at(Number(places?.data[at] ?? timeline?.places?.[own] ?? own)));
    });
  };
  const startOf = ({ name }: Field): string => {
    const timeline = timelineOf(index, name);
    return `${timeline?.places?.[0] ?? 0} ${columnOf(index, timeline, "places")}`;
  };
  return {
    ...axisOf(calendar, timed === false ? "index" : "step"),
    points: (field, row, feature) => inOrder(positionsOf(field, row), lineOf(field, row, feature)),
    together: (a, b) => a.steps === b.steps && startOf(a) === startOf(b),
  };
}

/** For rows that are the steps of one series. Time runs down them, as it does in a table. */
export function downRows(sample: Sample, rows: number): Positions {
  const areSeries = sample.timed || Boolean(sample.index?.timelines.length);
  const calendar = areSeries ? undefined : calendarUpTo(sample, rows - 1);
  return {
    ...axisOf(calendar, "row"),
    points: (field) => ({
      x: new Float64Array(field.steps).map((_, row) => Number(calendar?.at(row) ?? row)),
      y: lineOf(field, 0),
    }),
    together: (a, b) => a.steps === b.steps,
  };
}
