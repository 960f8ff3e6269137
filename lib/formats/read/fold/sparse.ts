/** Puts back the lines that a long table leaves out for absent steps. */
import { InputError } from "../../../errors.ts";
import { allocate } from "../../../tensor/dtype.ts";
import { concatRows } from "../../../tensor/rows.ts";
import { type FieldSpec, sliceRows, type Tensor } from "../../../tensor/tensor.ts";
import { ABSENT, type Table } from "../table.ts";
import { mover } from "../words.ts";

/** How to tell the series and the step of a line. There is at least one of the two columns. */
export interface Sparse {
  readonly series?: FieldSpec;
  readonly step?: FieldSpec;
  readonly steps: number;
  /** Where a series lies if there is no `step`. */
  readonly align: "start" | "end";
  /** Whether a number that `series` skips stands for a series with no steps. */
  readonly counted: boolean;
  /** The columns that have one value for a series, which is taken from its first line. */
  readonly repeated: ReadonlySet<FieldSpec>;
}

export function disordered(): InputError {
  return new InputError("its lines are not in the order that its datagen metadata gives", {
    hint: "sort them by series and step, or read the table with datagen.LoadSeries",
  });
}

/** The lines of `column` from `start` on, at `places` among `steps` masked ones. */
function spread(column: Tensor, start: number, places: readonly number[], steps: number): Tensor {
  const data = allocate(column.dtype, steps);
  const mask = new Uint8Array(steps).fill(ABSENT);
  const move = mover(column.data, data);
  for (let i = 0; i < places.length; i++) {
    move(start + i, places[i]);
    mask[places[i]] = column.mask?.[start + i] ?? 0;
  }
  return { dtype: column.dtype, shape: [steps], data, mask };
}

/** Every line of the `wanted` columns, a series at a time. */
export async function* everyLine(
  table: Table,
  wanted: readonly FieldSpec[],
  { series, step, steps, align, counted, repeated }: Sparse,
): AsyncGenerator<Tensor[]> {
  const keys = [series, step].filter((column) => column !== undefined);
  const seriesAt = (batch: readonly Tensor[], line: number): number =>
    Number(batch[wanted.length].data[line]);
  const stepAt = (batch: readonly Tensor[], line: number): number =>
    Number(batch[batch.length - 1].data[line]);
  const startsSeries = (batch: readonly Tensor[], line: number): boolean =>
    series
      ? seriesAt(batch, line) !== seriesAt(batch, line - 1)
      : stepAt(batch, line) <= stepAt(batch, line - 1);
  let previous: number | undefined;

  function filled(batch: readonly Tensor[], start: number, end: number): Tensor[] {
    const first = align === "end" ? steps - (end - start) : 0;
    const placeOf = (i: number): number => step ? stepAt(batch, start + i) : first + i;
    const places = Array.from({ length: end - start }, (_, i) => placeOf(i));
    if (places.some((place, i) => place >= steps || place <= (places[i - 1] ?? -1))) {
      throw disordered();
    }
    return wanted.map((column, i) => {
      const lines = spread(batch[i], start, repeated.has(column) ? [0] : places, steps);
      return column.masked || !repeated.has(column) ? lines : { ...lines, mask: undefined };
    });
  }

  function* seriesOf(batch: readonly Tensor[], start: number, end: number): Generator<Tensor[]> {
    const number = series ? seriesAt(batch, start) : 0;
    const skipped = counted && previous !== undefined ? number - previous - 1 : 0;
    if (skipped < 0) throw disordered();
    // A series with no lines has lost its repeated values, which may have no mask to say so.
    for (let i = 0; i < skipped && repeated.size === 0; i++) yield filled(batch, start, start);
    previous = number;
    yield filled(batch, start, end);
  }

  let held: Tensor[] | undefined;
  for await (const next of table.batches([...wanted, ...keys])) {
    const batch = next.map((column, i) => held ? concatRows([held[i], column]) : column);
    const [length] = batch[0].shape;
    let start = 0;
    for (let line = held?.[0].shape[0] ?? 1; line < length; line++) {
      if (!startsSeries(batch, line)) continue;
      yield* seriesOf(batch, start, line);
      start = line;
    }
    if (length - start > steps) throw disordered();
    held = batch.map((column) => sliceRows(column, start, length));
  }
  if (held) yield* seriesOf(held, 0, held[0].shape[0]);
}
