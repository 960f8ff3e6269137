/** A long table whose lines are written in another order than series by series. */
import type { Index } from "../../time/index.ts";
import { FRESH, takeArray } from "../bytes.ts";
import type { Chunk } from "../format.ts";
import { numbersOf } from "./cells.ts";
import type { Column, Table, Values } from "./table.ts";

/** Gives a column's values for a whole chunk, which are worked out once for all its lines. */
function remembering(column: Column): (whole: Chunk) => Values {
  const known = new WeakMap<Chunk, Values>();
  return (whole) => {
    if (!known.has(whole)) known.set(whole, column.values(whole, FRESH));
    return known.get(whole)!;
  };
}

/** Where in a column's values the cell of line number `line` is. */
function cellOf({ offset, seriesStride, stepStride }: Column, steps: number, line: number): number {
  return offset + Math.floor(line / steps) * seriesStride + line % steps * stepStride;
}

function pickedColumn(column: Column, steps: number): Column {
  const valuesOf = remembering(column);
  return {
    ...column,
    ascending: false,
    offset: 0,
    seriesStride: 1,
    stepStride: 0,
    values({ lines, rows }, scratch): Values {
      const whole = valuesOf(lines!.of);
      const data = takeArray(scratch, column.dtype, rows);
      const mask = whole.mask && scratch.take(rows);
      for (let i = 0; i < rows; i++) {
        const cell = cellOf(column, steps, lines!.numbers[i]);
        data[i] = whole.data[cell];
        if (mask) mask[i] = whole.mask![cell];
      }
      return { data, mask };
    },
  };
}

/** `table` for chunks that name its lines. No reader could fold those, so it has no metadata. */
export function byLine({ columns, steps }: Table): Table {
  return { columns: columns.map((column) => pickedColumn(column, steps)), steps: 1 };
}

/** The numbers of the lines that `whole` has, a list for each moment, in order of time. */
export function* linesByMoment(table: Table, whole: Chunk, index: Index): Generator<Uint32Array> {
  const { steps } = table;
  const absent = table.absent?.(whole);
  const isThere = (line: number): boolean => !absent?.[line];
  const clock = index.columns.findIndex(({ role, shape }) =>
    role === "places" && shape[0] === steps
  );
  if (clock < 0) {
    const firstLines = new Uint32Array(whole.rows).map((_, row) => row * steps);
    for (let step = 0; step < steps; step++) {
      yield firstLines.map((line) => line + step).filter(isThere);
    }
    return;
  }
  // Each series has times of its own.
  const places = numbersOf(whole.index![clock].data);
  const lines = new Uint32Array(whole.rows * steps).map((_, line) => line).filter(isThere);
  lines.sort((a, b) => places[a] - places[b] || a - b);
  let first = 0;
  for (let end = 1; end <= lines.length; end++) {
    if (end < lines.length && places[lines[end]] === places[lines[first]]) continue;
    yield lines.subarray(first, end);
    first = end;
  }
}
