/** The levels that give a page's lists and nulls. */
import { sizeOf } from "../../tensor/tensor.ts";
import { concat, pack } from "../bytes.ts";
import type { Scratch } from "../format.ts";
import type { Cells, Column } from "../table/mod.ts";
import { bitWidth, hybrid, run } from "./hybrid.ts";

export interface Levels {
  readonly parts: readonly Uint8Array[];
  /** One for each value, null and empty list. */
  readonly entries: number;
  /** The page holds the elements from `start` up to `end`. */
  readonly start: number;
  readonly end: number;
}

/** The levels of `rows` lines of `cells`, from line `first` on. */
type LevelEncoder = (cells: Cells, first: number, rows: number, scratch: Scratch) => Levels;

/** Remembers what depends on a number of rows alone. A run has only a few such numbers. */
export function byRows<T>(make: (rows: number, scratch: Scratch) => T): typeof make {
  const made = new Map<number, T>();
  return (rows, scratch) => {
    if (!made.has(rows)) made.set(rows, make(rows, scratch));
    return made.get(rows)!;
  };
}

function withLength(levels: Uint8Array): Uint8Array[] {
  return [pack([4, levels.length]), levels];
}

function evenLevels({ lists, masked }: Column): LevelEncoder {
  const cellSize = sizeOf(lists);
  // An empty list takes one entry, which is defined only down to that list.
  const filled = cellSize ? lists : lists.slice(0, lists.indexOf(0));
  const cellEntries = sizeOf(filled);
  const deepest = lists.length + Number(masked);
  const defined = cellSize ? deepest : filled.length;
  const spans = filled.map((_, depth) => sizeOf(filled.slice(depth)));

  /** The depth of the list that entry `i` continues; 0 where it starts a row. */
  function repetitionAt(i: number): number {
    let depth = 0;
    while (depth < spans.length && i % spans[depth] !== 0) depth++;
    return depth;
  }
  const repetitions = byRows((rows, scratch) => {
    const levels = hybrid(rows * cellEntries, bitWidth(lists.length), repetitionAt, scratch);
    return concat(withLength(levels));
  });

  return ({ mask }, first, rows, scratch) => {
    const start = first * cellSize;
    const entries = rows * cellEntries;
    const width = bitWidth(deepest);
    const definitions = mask
      ? hybrid(entries, width, (i) => deepest - mask[start + i], scratch)
      : run(defined, entries, width);
    const parts = [
      ...lists.length ? [repetitions(rows, scratch)] : [],
      ...deepest ? withLength(definitions) : [],
    ];
    return { parts, entries, start, end: start + rows * cellSize };
  };
}

function raggedLevels({ lists, masked }: Column): LevelEncoder {
  const deepest = lists.length + Number(masked);
  return ({ mask, offsets = [] }, first, rows, scratch) => {
    const elementOf = (row: number): number => offsets.reduce((at, level) => level[at], row);
    const most = rows * sizeOf(lists.map((length) => length || 1));
    const repetitions = scratch.take(most);
    const definitions = scratch.take(most);
    let entries = 0;

    function add(repetition: number, definition: number): void {
      repetitions[entries] = repetition;
      definitions[entries] = definition;
      entries += 1;
    }

    function visit(depth: number, list: number, repetition: number): void {
      const from = offsets[depth][list];
      const to = offsets[depth][list + 1];
      if (from === to) add(repetition, depth);
      for (let i = from; i < to; i++) {
        const continues = i === from ? repetition : depth + 1;
        if (depth + 1 < offsets.length) visit(depth + 1, i, continues);
        else add(continues, deepest - (mask?.[i] ?? 0));
      }
    }

    for (let row = first; row < first + rows; row++) visit(0, row, 0);
    const parts = [
      ...withLength(hybrid(entries, bitWidth(lists.length), (i) => repetitions[i], scratch)),
      ...withLength(hybrid(entries, bitWidth(deepest), (i) => definitions[i], scratch)),
    ];
    return { parts, entries, start: elementOf(first), end: elementOf(first + rows) };
  };
}

export function levelEncoder(column: Column): LevelEncoder {
  return column.ragged ? raggedLevels(column) : evenLevels(column);
}
