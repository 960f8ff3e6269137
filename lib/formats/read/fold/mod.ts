/** Gives back the tensors that a table was laid out from, and its other columns as their index. */
import { cutRows } from "../../../tensor/rows.ts";
import { type FieldSpec, sizeOf, type Tensor } from "../../../tensor/tensor.ts";
import type { ColumnStyle } from "../../format.ts";
import { numbersOf } from "../../table/cells.ts";
import { batchRows, type Contents, type Skipped, truncated } from "../data_file.ts";
import { spell } from "../meanings.ts";
import type { ReadOptions } from "../options.ts";
import { ABSENT, type Column, type Table } from "../table.ts";
import { assemble } from "./assemble.ts";
import { type Carried, carry } from "./carry.ts";
import { type Folding, foldingOf, isIndex, type Source } from "./folding.ts";
import { disordered, everyLine } from "./sparse.ts";
import { startsCheck } from "./starts.ts";

function typeOf({ meaning, dtype, ragged, shape }: Column): string {
  if (ragged) return "lists of unequal length";
  if (!meaning) return dtype;
  const text = meaning.kind === "text" && meaning.categorical ? "category" : "text";
  const time = meaning.kind === "time" && meaning.dateOnly ? "date" : "timestamp";
  return "list of ".repeat(shape.length) + (meaning.kind === "text" ? text : time);
}

async function* textsOf(table: Table, column: Column): AsyncGenerator<string[]> {
  const size = sizeOf(column.shape);
  for await (const [{ data, mask, shape }] of table.batches([column])) {
    const texts = Array.from(
      data as Float64Array,
      (x, i) => mask?.[i] ? "" : spell(x, column.meaning),
    );
    const cellAt = (_: unknown, row: number): string =>
      texts.slice(row * size, (row + 1) * size).join();
    yield size === 1 ? texts : Array.from({ length: shape[0] }, cellAt);
  }
}

/** The steps at which a field has nothing, not even a null. */
function absentIn({ shape, mask }: Tensor): Tensor {
  const features = sizeOf(shape.slice(2));
  const data = new Uint8Array(shape[0] * shape[1]);
  for (let i = 0; mask && i < data.length; i++) data[i] = Number(mask[i * features] === ABSENT);
  return { dtype: "bool", shape: shape.slice(0, 2), data };
}

/** With a mask of 0 and 1, or with none unless it is `masked`. */
function plainlyMasked(tensor: Tensor, masked: boolean): Tensor {
  const { mask, data } = tensor;
  if (!masked) return { ...tensor, mask: undefined };
  if (!mask) return { ...tensor, mask: new Uint8Array(data.length) };
  return mask.includes(ABSENT) ? { ...tensor, mask: mask.map((flag) => Number(flag > 0)) } : tensor;
}

/** Refuses ids that change inside a row, as when another tool has sorted the lines. */
function checkIds({ data }: Tensor, lines: number): void {
  const ids = numbersOf(data);
  for (let i = 0; i < ids.length; i++) {
    if (i % lines !== 0 && ids[i] !== ids[i - 1]) throw disordered();
  }
}

async function* batchesOf(
  table: Table,
  { sources: own, lines, sparse, metadata }: Folding,
  fields: readonly FieldSpec[],
  { riders = [], start }: Partial<Carried>,
): AsyncGenerator<Tensor[]> {
  if (!fields.length) return;
  const sources = [...own, ...riders.flatMap(({ source }) => source ?? [])];
  const specs = [...fields, ...riders.map(({ column }) => column)];
  const wanted = sources.flatMap(({ columns }) => columns).concat(start ?? []);
  const checkStarts = start && startsCheck(metadata!);
  const repeated = new Set(sources.flatMap((each) => each.repeated ? each.columns : []));
  const id = riders.find(({ column }) => column.role === "id")?.source;
  const all = sparse ? everyLine(table, wanted, { ...sparse, repeated }) : table.batches(wanted);
  for await (const batch of cutRows(all, batchRows(specs) * lines)) {
    const rows = batch[0].shape[0] / lines;
    if (rows % 1) throw truncated(`its last series has fewer than ${lines} steps`);
    checkStarts?.(batch.at(-1)!);
    const waiting = [...batch];
    const next = (source: Source): Tensor => {
      const columns = waiting.splice(0, source.columns.length);
      if (source === id && !sparse) checkIds(columns[0], lines);
      return assemble(source, columns, rows);
    };
    const values = own.map(next);
    const index = riders.map(({ source, field }) =>
      source ? next(source) : absentIn(values[field!])
    );
    yield [...values, ...index].map((tensor, i) => plainlyMasked(tensor, specs[i].masked));
  }
}

function stylesOf({ sources, metadata }: Folding): Map<string, ColumnStyle> {
  return new Map(sources.flatMap(({ name, columns }) => {
    const text = metadata?.texts?.find((text) => text.name === columns[0].name);
    return text ? [[name, { format: text.format, labels: text.labels }]] : [];
  }));
}

export async function fold(table: Table, options: ReadOptions): Promise<Contents> {
  const folding = await foldingOf(table, options);
  const { sources, lines, timed, sparse, isFlat } = folding;
  const fields = sources.map(({ name, dtype, shape, columns, repeated }): FieldSpec => {
    const hasGaps = sparse !== undefined && !repeated;
    return { name, dtype, shape, masked: hasGaps || columns.some(({ masked }) => masked) };
  });
  const used = new Set(sources.flatMap(({ columns }) => columns));
  const spare = table.columns.filter((column) => !used.has(column));
  const shown = spare.filter((column) => isFlat || !isIndex(column) || column.meaning)
    .map((column): Skipped => ({ name: column.name, type: typeOf(column) }));
  const places = new Map(table.names.map((name, i) => [name, i]));
  const carried: Partial<Carried> = options.carry ? await carry(table, folding, spare) : {};
  return {
    fields,
    rows: table.length === null || sparse ? null : table.length / lines,
    timed,
    skipped: [...shown, ...table.skipped].sort((a, b) => places.get(a.name)! - places.get(b.name)!),
    labels: spare.map((column) => ({ name: column.name, texts: () => textsOf(table, column) })),
    doubts: spare.flatMap(({ doubt }) => doubt ?? []),
    index: carried.index,
    lost: table.skipped,
    styles: stylesOf(folding),
    batches: () => batchesOf(table, folding, fields, carried),
  };
}
