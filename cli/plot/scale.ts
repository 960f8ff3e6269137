/** From values to positions: axes with round ticks, and lines cut down to what can be seen. */
import { dateTicks } from "./dates.ts";
import { boundsOf, type Offset, type Panel, type Series } from "./panel.ts";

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
  const [low, high] = boundsOf(lists);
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

const HALF_A_DAY = 43_200e6;

function timeAxis([low, high]: readonly [number, number], count: number, offset: Offset): Axis {
  const room = low < high ? 0 : HALF_A_DAY;
  const from = low - room;
  const to = high + room;
  const place = (time: number): number => (time - from) / (to - from);
  const ticks = dateTicks([from, to], Math.max(3, count), offset);
  return { place, ticks: ticks.map(({ time, label }) => ({ at: place(time), label })) };
}

function acrossOf({ series, scatter, offset, span }: Panel, count: number): Axis {
  const lists = span ? [span] : series.map(({ x }) => x);
  if (scatter) return axisOver(extent(lists), count);
  const [low, high] = boundsOf(lists);
  if (!offset) return axisOver([0, Math.max(1, high)], count, 1);
  return low > high ? { place: () => 0, ticks: [] } : timeAxis([low, high], count, offset);
}

export function axesOf(panel: Panel, xTicks: number, yTicks: number): [Axis, Axis] {
  const lists = [...panel.series, ...panel.faint].map(({ y }) => y);
  const areWhole = lists.every((y) => y.every((value) => !(value % 1)));
  return [acrossOf(panel, xTicks), axisOver(extent(lists), yTicks, areWhole ? 1 : 0)];
}

/** A stroke for each point of a cloud. */
export function dotsOf({ x, y }: Series, [across, up]: [Axis, Axis]): Point[][] {
  return Array.from(x, (_, i): Point => [across.place(x[i]), up.place(y[i])])
    .filter((point) => point.every(Number.isFinite))
    .map((point) => [point]);
}

/**
 * The unbroken strokes of a line, each at least a point. A line with many values to each of
 * `columns` keeps their least and greatest, so no spike is lost.
 */
export function strokesOf(
  { x, y }: Series,
  [across, up]: [Axis, Axis],
  columns: number,
): Point[][] {
  const point = (i: number): Point => [across.place(x[i]), up.place(y[i])];
  const keepsAll = y.length <= 2 * columns;
  const bucketOf = (i: number): number =>
    keepsAll ? i : Math.min(columns - 1, Math.floor(across.place(x[i]) * columns));
  const strokes: Point[][] = [[]];
  for (let i = 0; i < y.length;) {
    const bucket = bucketOf(i);
    let low = -1;
    let high = -1;
    for (; i < y.length && bucketOf(i) === bucket; i++) {
      if (!Number.isFinite(y[i])) continue;
      if (low < 0 || y[i] < y[low]) low = i;
      if (high < 0 || y[i] > y[high]) high = i;
    }
    const kept = low === high ? [low] : [Math.min(low, high), Math.max(low, high)];
    if (low < 0) strokes.push([]);
    else strokes.at(-1)!.push(...kept.map(point));
  }
  return strokes.filter((stroke) => stroke.length);
}

/** Where a band is 1, as spans of the axis. Spans within a column of each other are joined. */
export function spansOf({ x, y }: Series, axis: Axis, columns: number): [number, number][] {
  const spans: [number, number][] = [];
  const halfway = (i: number, other: number): number => axis.place((x[i] + (x[other] ?? x[i])) / 2);
  y.forEach((flag, i) => {
    if (flag !== 1) return;
    const from = Math.max(0, halfway(i, i - 1));
    const to = Math.min(1, halfway(i, i + 1));
    if (from > to) return;
    const last = spans.at(-1);
    if (last && from - last[1] < 1 / columns) last[1] = to;
    else spans.push([from, to]);
  });
  return spans;
}
