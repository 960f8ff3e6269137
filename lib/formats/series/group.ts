/** Brings the lines of each series together, and lays them out along its steps. */
import { concatRows } from "../../tensor/rows.ts";
import { sliceRows, type Tensor } from "../../tensor/tensor.ts";
import type { Axis } from "./axis.ts";
import { pickedLines } from "./lines.ts";
import type { Extent } from "./survey.ts";

/** Some lines: their times as float64, and then any other tensors. */
export type Piece = readonly Tensor[];

export interface Numbered {
  readonly series: Int32Array;
  readonly piece: Piece;
}

function joined(pieces: readonly Piece[]): Piece {
  return pieces[0].map((_, i) => concatRows(pieces.map((piece) => piece[i])));
}

/** The lines of each series in turn, where they come together. One series is held at a time. */
export async function* asTheyCome(batches: AsyncIterable<Numbered>): AsyncGenerator<Piece> {
  let held: Piece[] = [];
  let current = 0;
  for await (const { series, piece } of batches) {
    for (let start = 0; start < series.length;) {
      if (series[start] !== current) {
        yield joined(held);
        held = [];
        current = series[start];
      }
      let end = start + 1;
      while (end < series.length && series[end] === current) end += 1;
      held.push(piece.map((tensor) => sliceRows(tensor, start, end)));
      start = end;
    }
  }
  if (held.length > 0) yield joined(held);
}

/** The same for lines in any order, which are all held. */
export async function* gathered(
  batches: AsyncIterable<Numbered>,
  extents: readonly Extent[],
): AsyncGenerator<Piece> {
  const all = await Array.fromAsync(batches);
  const starts = [0];
  for (const { lines } of extents) starts.push(starts.at(-1)! + lines);
  const order = new Int32Array(starts.at(-1)!);
  const next = [...starts];
  let line = 0;
  for (const { series } of all) {
    for (const number of series) {
      order[next[number]] = line;
      next[number] += 1;
      line += 1;
    }
  }
  const whole = joined(all.splice(0).map(({ piece }) => piece));
  for (const number of extents.keys()) {
    const own = order.subarray(starts[number], starts[number + 1]);
    yield whole.map((tensor) => pickedLines(tensor, own));
  }
}

/** A time that comes twice among `times`, if any does. */
export function repeatedTime(times: Float64Array): number | undefined {
  return times.toSorted().find((time, i, sorted) => time === sorted[i + 1]);
}

/** One series, with a step for each time that it has or leaves out. */
export interface LaidOut {
  /** Each step's place on the calendar. */
  readonly places: Float64Array;
  /** 1 for each step that has no line, if there are any such. */
  readonly absent?: Uint8Array;
  /** The tensors after the times, which are missing at those steps. */
  readonly tensors: readonly Tensor[];
}

export function layOut([clock, ...tensors]: Piece, axis: Axis, steps: number): LaidOut {
  const times = clock.data as Float64Array;
  const { placeOf, stride } = axis;
  let isAscending = true;
  for (let i = 1; i < times.length; i++) isAscending &&= times[i - 1] < times[i];
  const order = isAscending
    ? undefined
    : Int32Array.from(times.keys()).sort((a, b) => times[a] - times[b]);
  const placeAt = (rank: number): number => placeOf?.(times[order?.[rank] ?? rank]) ?? rank;
  const first = placeAt(0);
  const places = new Float64Array(steps);
  for (let step = 0; step < steps; step++) {
    places[step] = stride > 0 ? first + step * stride : placeAt(step);
  }
  if (steps === times.length) {
    return { places, tensors: order ? tensors.map((x) => pickedLines(x, order)) : tensors };
  }
  const lines = new Int32Array(steps).fill(-1);
  const absent = new Uint8Array(steps).fill(1);
  for (let rank = 0; rank < times.length; rank++) {
    const step = (placeAt(rank) - first) / stride;
    lines[step] = order?.[rank] ?? rank;
    absent[step] = 0;
  }
  return { places, absent, tensors: tensors.map((x) => pickedLines(x, lines)) };
}
