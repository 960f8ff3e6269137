/** A chunk's lines and lists, less the steps that its series lack. */
import type { Data } from "../../tensor/dtype.ts";
import { sizeOf } from "../../tensor/tensor.ts";
import { takeArray } from "../bytes.ts";
import type { Chunk, Scratch } from "../format.ts";
import { cellsOf, countMasked } from "./cells.ts";
import type { Column, Table, Values } from "./table.ts";

/** For each series, its first step and the one after its last. Both are 0 if it has none. */
export interface Spans {
  readonly starts: Int32Array;
  readonly ends: Int32Array;
}

export interface Cells extends Values {
  /** For each depth of a ragged column, where each of its lists starts, and the last one ends. */
  readonly offsets?: readonly Int32Array[];
}

/** A gap inside a span stays in a list as nulls, so that later values keep their times. */
export function presentSpans(absent: Uint8Array, rows: number, steps: number): Spans {
  const starts = new Int32Array(rows);
  const ends = new Int32Array(rows);
  for (let row = 0; row < rows; row++) {
    const flags = absent.subarray(row * steps, (row + 1) * steps);
    starts[row] = Math.max(0, flags.indexOf(0));
    ends[row] = flags.lastIndexOf(0) + 1;
  }
  return { starts, ends };
}

export function spansOf({ ragged, lists }: Column, chunk: Chunk): Spans | undefined {
  return ragged && presentSpans(ragged.absent(chunk), chunk.rows, lists[ragged.axis]);
}

/** The elements in `runs`, which holds the start and the end of each in turn. */
function keepRuns(
  column: Column,
  values: Values,
  runs: readonly number[],
  scratch: Scratch,
): Values {
  const copy = <T extends Data>(from: T, to: T): T => {
    let length = 0;
    for (let i = 0; i < runs.length; i += 2) {
      to.set(from.subarray(runs[i], runs[i + 1]) as never, length);
      length += runs[i + 1] - runs[i];
    }
    return to.subarray(0, length) as T;
  };
  const { data, mask } = values;
  return {
    data: copy(data, takeArray(scratch, column.dtype, data.length)),
    mask: mask && copy(mask, scratch.take(mask.length)),
  };
}

function presentRuns(absent: Uint8Array): number[] {
  const runs: number[] = [];
  for (let start = absent.indexOf(0); start >= 0; start = absent.indexOf(0, runs.at(-1))) {
    const end = absent.indexOf(1, start);
    runs.push(start, end < 0 ? absent.length : end);
  }
  return runs;
}

function trimLists(
  column: Column,
  values: Values,
  { starts, ends }: Spans,
  scratch: Scratch,
): Cells {
  const { lists } = column;
  const { axis } = column.ragged!;
  const outer = sizeOf(lists.slice(0, axis));
  const inner = sizeOf(lists.slice(axis + 1));
  const runs: number[] = [];
  const offsets = lists.map(() => [0]);
  for (let row = 0; row < starts.length; row++) {
    for (let list = row * outer; list < (row + 1) * outer; list++) {
      const first = list * lists[axis];
      runs.push((first + starts[row]) * inner, (first + ends[row]) * inner);
    }
    let count = 1;
    for (const [depth, level] of offsets.entries()) {
      const length = depth === axis ? ends[row] - starts[row] : lists[depth];
      for (let i = 0; i < count; i++) level.push(level[level.length - 1] + length);
      count *= length;
    }
  }
  const kept = keepRuns(column, values, runs, scratch);
  return { ...kept, offsets: offsets.map((level) => Int32Array.from(level)) };
}

export function countLines({ steps, absent }: Table, chunk: Chunk): number {
  return chunk.rows * steps - countMasked(absent?.(chunk));
}

/** The cells of some of a table's `columns`, in the order of the lines that it has. */
export function presentCells(
  { steps, absent }: Table,
  columns: readonly Column[],
  chunk: Chunk,
  scratch: Scratch,
): Cells[] {
  const runs = absent && presentRuns(absent(chunk));
  return cellsOf(columns, steps, chunk, scratch).map((values, i) => {
    const spans = spansOf(columns[i], chunk);
    if (spans) return trimLists(columns[i], values, spans, scratch);
    return runs ? keepRuns(columns[i], values, runs, scratch) : values;
  });
}
