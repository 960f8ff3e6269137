/** The tables of a folder's parts, as one table with the parts' keys for further columns. */
import { InputError, type Place } from "../../../errors.ts";
import { allocate } from "../../../tensor/dtype.ts";
import { fromValues, sameShape, sliceRows, type Tensor } from "../../../tensor/tensor.ts";
import type { Meaning } from "../../../time/index.ts";
import type { Warning } from "../../../warnings.ts";
import { numbersOf, wordsOf } from "../../table/cells.ts";
import { batchRows } from "../data_file.ts";
import { emptyCells, stridesOf, widest } from "../lists.ts";
import { Labels, mixedOffsets, setInteger, spell } from "../meanings.ts";
import { explaining } from "../open.ts";
import { type Column, listed, patternOf, type Table } from "../table.ts";
import { codesOf } from "../text/block.ts";
import { quickSeconds } from "../text/times.ts";
import { mover } from "../words.ts";
import type { Part } from "./parts.ts";

export interface TablePart extends Part {
  readonly table: Table;
  /** Closes its file until that is next read. */
  rest(): void;
}

interface Joined extends Column {
  readonly labels?: Labels;
  /** Set for a key: the element for its text. */
  readonly keyed?: (text: string) => bigint;
}

function keyColumn(name: string, parts: readonly Part[]): Joined {
  const values = parts.flatMap(({ keys }) => keys.get(name) ?? []);
  const base = { name, dtype: "int64", shape: [], masked: values.length < parts.length } as const;
  if (values.every((text) => /^(0|-?[1-9]\d{0,17})$/.test(text))) return { ...base, keyed: BigInt };
  const secondsOf = (text: string): number => quickSeconds(codesOf(text), 0, text.length);
  if (!values.some((text) => Number.isNaN(secondsOf(text)))) {
    const meaning = {
      kind: "time",
      dateOnly: values.every(({ length }) => length === 10),
    } as const;
    return { ...base, meaning, keyed: (text) => BigInt(secondsOf(text)) * 1_000_000n };
  }
  const labels = new Labels();
  return { ...base, meaning: labels.meaning, keyed: (text) => BigInt(labels.codeOf(text)) };
}

function joinedTimes(meanings: readonly (Meaning | undefined)[]): Meaning | undefined {
  const times = meanings.flatMap((meaning) => meaning?.kind === "time" ? meaning : []);
  const zones = new Set(times.map(({ zone }) => zone));
  if (times.length < meanings.length || (zones.size > 1 && zones.has(undefined))) return undefined;
  const zone = zones.size > 1 ? "UTC" : times[0].zone;
  return { kind: "time", zone, dateOnly: times.every(({ dateOnly }) => dateOnly) };
}

/** For each column of times whose zone differs between the parts. */
function offsetWarnings(tables: readonly Table[]): Warning[] {
  const zoned = tables.flatMap(({ columns }) => columns).flatMap(({ name, meaning }) =>
    meaning?.kind === "time" && meaning.zone ? [{ name, zone: meaning.zone }] : []
  );
  return [...Map.groupBy(zoned, ({ name }) => name)]
    .filter(([, all]) => all.some(({ zone }) => zone !== all[0].zone))
    .map(([name]) => mixedOffsets(name));
}

/** One column for those of the same name. Parts that disagree on its type make it text. */
function joinedColumn(all: readonly Column[], isEverywhere: boolean): Joined {
  const [first] = all;
  if (all.some(({ shape }) => shape.length !== first.shape.length)) {
    throw new InputError(`column "${first.name}" has lists of another depth in some parts`);
  }
  const ragged = all.some(({ shape, ragged }) => ragged || !sameShape(shape, first.shape));
  const base = {
    name: first.name,
    shape: all.map(({ shape }) => shape).reduce(widest),
    masked: !isEverywhere || ragged || all.some(({ masked }) => masked),
    ragged,
    aside: first.aside,
    doubt: all.find(({ doubt }) => doubt)?.doubt,
  };
  if (all.every(({ meaning }) => !meaning)) {
    const dtypes = new Set(all.map(({ dtype }) => dtype));
    const wide = [...dtypes].some((dtype) => /float|uint64/.test(dtype)) ? "float64" : "int64";
    return { ...base, dtype: dtypes.size === 1 ? first.dtype : wide };
  }
  const time = joinedTimes(all.map(({ meaning }) => meaning));
  if (time) return { ...base, dtype: "int64", meaning: time };
  if (all.every(({ coded }) => coded)) {
    const categorical = first.meaning?.kind === "text" && first.meaning.categorical;
    return {
      ...base,
      dtype: "int64",
      coded: true,
      meaning: { kind: "text", labels: [], categorical },
    };
  }
  const labels = new Labels(first.meaning?.kind === "text" && first.meaning.categorical);
  return { ...base, dtype: "int64", meaning: labels.meaning, labels };
}

function retyped(cells: Tensor, own: Column, { dtype, labels, coded, meaning }: Joined): Tensor {
  if (coded && meaning?.kind === "text") {
    for (const code of numbersOf(cells.data)) {
      (meaning.labels as string[])[code] ??= spell(code, own.meaning);
    }
  }
  if (!labels) {
    return dtype === own.dtype
      ? cells
      : { ...cells, ...fromValues(cells.data, dtype, cells.shape) };
  }
  const data = allocate("int64", cells.data.length);
  const halves = wordsOf(data);
  const values = own.meaning?.kind === "text" ? numbersOf(cells.data) : cells.data;
  let last: number | bigint | undefined;
  let code = 0;
  for (let i = 0; i < data.length; i++) {
    if (cells.mask?.[i]) continue;
    if (values[i] !== last) code = labels.codeOf(spell(values[i], own.meaning));
    last = values[i];
    setInteger(halves, i, code);
  }
  return { ...cells, dtype, data };
}

/** `cells`, padded to the shape of `column`. */
function widened(cells: Tensor, column: Column): Tensor {
  if (sameShape(cells.shape.slice(1), column.shape)) return cells;
  const wide = emptyCells(column, cells.shape[0]);
  const [own, strides] = [cells.shape, wide.shape].map(stridesOf);
  const move = mover(cells.data, wide.data);
  for (let from = 0; from < cells.data.length; from++) {
    let to = 0;
    for (let axis = 0; axis < own.length; axis++) {
      to += Math.floor(from / own[axis]) % cells.shape[axis] * strides[axis];
    }
    move(from, to);
    wide.mask[to] = cells.mask?.[from] ?? 0;
  }
  return wide;
}

async function* batchesOf(
  { table, keys }: TablePart,
  wanted: readonly Joined[],
): AsyncGenerator<Tensor[]> {
  const own = wanted.map(({ name }) => table.columns.find((column) => column.name === name));
  const read = own.filter((column) => column !== undefined);
  const count = batchRows(wanted);
  for await (const batch of table.batches(read.length ? read : table.columns.slice(0, 1))) {
    for (const piece of cutBatch(batch, count)) {
      const [rows] = piece[0].shape;
      yield wanted.map((column, i) => {
        if (own[i]) return widened(retyped(piece[read.indexOf(own[i])], own[i], column), column);
        const key = keys.get(column.name);
        if (key === undefined || !column.keyed) return emptyCells(column, rows);
        return {
          dtype: "int64",
          shape: [rows],
          data: new BigInt64Array(rows).fill(column.keyed(key)),
        };
      });
    }
  }
}

function* cutBatch(batch: readonly Tensor[], count: number): Generator<Tensor[]> {
  const [rows] = batch[0].shape;
  for (let row = 0; row < rows; row += count) {
    yield batch.map((cells) => sliceRows(cells, row, Math.min(rows, row + count)));
  }
}

export function joinTables(all: readonly TablePart[]): Table {
  // A part with no lines has no types to go by.
  const filled = all.filter(({ table }) => table.length !== 0);
  const parts = filled.length ? filled : all.slice(0, 1);
  const tables = parts.map(({ table }) => table);
  const byName = Map.groupBy(tables.flatMap(({ columns }) => columns), ({ name }) => name);
  const skipped = new Map(tables.flatMap(({ skipped }) => skipped).map((it) => [it.name, it]));
  const keys = parts.flatMap(({ keys }) => [...keys.keys()]);
  const names = new Set([...tables.flatMap(({ names }) => names), ...keys]);
  const found = [...names].map((name) => {
    const same = byName.get(name);
    if (same) return joinedColumn(same, same.length === parts.length);
    return skipped.get(name) ?? keyColumn(name, parts);
  });
  const table = {
    ...listed(found),
    async *batches(wanted: readonly Column[]): AsyncGenerator<Tensor[]> {
      for (const part of parts) {
        yield* explaining(() => batchesOf(part, wanted), part.path);
        part.rest();
      }
    },
  };
  const [{ metadata }] = tables;
  const ofOffsets = offsetWarnings(tables);
  return {
    ...table,
    length: tables.reduce((sum, { length }) => sum + length!, 0),
    metadata: tables.every((other) => other.metadata === metadata) ? metadata : undefined,
    get warnings(): Warning[] {
      const all = [...tables.flatMap(({ warnings }) => warnings), ...ofOffsets];
      const each = Map.groupBy(all, ({ reason }) => reason);
      return [...each.values()].map(([first]) => first);
    },
    pattern: (lines, trusted) => patternOf(table, lines, trusted),
    locate(row: number): Promise<Place> {
      let part = 0;
      for (; part < tables.length - 1 && row >= tables[part].length!; part++) {
        row -= tables[part].length!;
      }
      return tables[part].locate(row);
    },
  };
}
