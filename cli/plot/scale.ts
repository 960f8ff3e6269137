/** From values to positions: axes with round ticks, and lines cut down to what can be seen. */
import type { Panel, Series } from "./figure.ts";

export interface Tick {
  /** From 0 at the axis's start to 1 at its end. */
  readonly at: number;
  readonly label: string;
}

export interface Axis {
  /** Where `value` lies, from 0 to 1. */
  place(value: number): number;
  readonly ticks: readonly Tick[];
}

export type Point = readonly [x: number, y: number];

/** The range of the finite values, widened if it is too narrow to divide. */
function extent(lists: readonly ArrayLike<number>[]): [number, number] {
  let low = Infinity;
  let high = -Infinity;
  for (const list of lists) {
    for (let i = 0; i < list.length; i++) {
      if (!Number.isFinite(list[i])) continue;
      low = Math.min(low, list[i]);
      high = Math.max(high, list[i]);
    }
  }
  if (low > high) return [0, 1];
  if (high - low > Math.max(1e-300, Math.abs(low) * 1e-13)) return [low, high];
  const room = Math.max(1, Math.abs(low) / 10);
  return [Math.max(low - room, -Number.MAX_VALUE), Math.min(high + room, Number.MAX_VALUE)];
}

function tickLabel(value: number, step: number, largest: number): string {
  const power = Math.floor(Math.log10(step) + 1e-9);
  if (largest < 1e7 && largest >= 1e-3) return value.toFixed(Math.max(0, -power));
  if (value === 0) return "0";
  const digits = Math.floor(Math.log10(Math.abs(value)) + 1e-9) - power;
  return value.toExponential(Math.max(0, digits)).replace(/(\.0+)?e\+?/, "e");
}

/** An axis with about `count` ticks, which are 1, 2 or 5 times a power of ten apart. */
export function axisOver([low, high]: [number, number], count: number, leastStep = 0): Axis {
  // Halves, because the whole span can overflow.
  const rough = (high / 2 - low / 2) / Math.max(3, count) * 2;
  const power = 10 ** Math.floor(Math.log10(rough));
  const factor = [1, 2, 5, 10].find((factor) => factor * power * 1.3 >= rough)!;
  const step = Math.max(leastStep, factor * power);
  const largest = Math.max(-low, high);
  // The axis reaches out to a tick that it would only just miss.
  const reach = Number.isFinite(largest + step) ? 0.2 : 0;
  const first = Math.ceil(low / step - reach);
  const last = Math.floor(high / step + reach);
  const from = Math.min(low, first * step) / 2;
  const to = Math.max(high, last * step) / 2;
  const place = (value: number): number => (value / 2 - from) / (to - from);
  const ticks = Array.from({ length: last - first + 1 }, (_, i) => (first + i) * step)
    .map((value) => ({ at: place(value), label: tickLabel(value, step, largest) }));
  return { place, ticks };
}

export function axesOf({ series }: Panel, xTicks: number, yTicks: number): [Axis, Axis] {
  const lastStep = Math.max(1, series[0].y.length - 1);
  return [
    series[0].x
      ? axisOver(extent(series.map(({ x }) => x!)), xTicks)
      : axisOver([0, lastStep], xTicks, 1),
    axisOver(extent(series.map(({ y }) => y)), yTicks),
  ];
}

/**
 * The unbroken strokes of a series, each at least a point; a scatter has a stroke a point. A line
 * with many values to each of `columns` keeps their least and greatest, so no spike is lost.
 */
export function strokesOf(
  { x, y }: Series,
  [across, up]: [Axis, Axis],
  columns: number,
): Point[][] {
  const point = (i: number): Point => [across.place(x ? x[i] : i), up.place(y[i])];
  const keepsAll = x !== undefined || y.length <= 2 * columns;
  const bucket = keepsAll ? 1 : Math.ceil(y.length / columns);
  const strokes: Point[][] = [[]];
  for (let start = 0; start < y.length; start += bucket) {
    let low = -1;
    let high = -1;
    for (let i = start; i < Math.min(y.length, start + bucket); i++) {
      if (!Number.isFinite(y[i]) || (x && !Number.isFinite(x[i]))) continue;
      if (low < 0 || y[i] < y[low]) low = i;
      if (high < 0 || y[i] > y[high]) high = i;
    }
    const kept = low === high ? [low] : [Math.min(low, high), Math.max(low, high)];
    if (low >= 0) strokes.at(-1)!.push(...kept.map(point));
    if (low < 0 || x) strokes.push([]);
  }
  return strokes.filter((stroke) => stroke.length);
}

/** Where `flags` are 1, as spans of the axis. Spans within a column of each other are joined. */
export function spansOf(flags: Float64Array, axis: Axis, columns: number): [number, number][] {
  const spans: [number, number][] = [];
  flags.forEach((flag, i) => {
    if (flag !== 1) return;
    const from = Math.max(0, axis.place(i - 0.5));
    const to = Math.min(1, axis.place(i + 0.5));
    const last = spans.at(-1);
    if (last && from - last[1] < 1 / columns) last[1] = to;
    else spans.push([from, to]);
  });
  return spans;
}
