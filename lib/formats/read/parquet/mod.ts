import { type ColumnMetaData, type FileMetaData, parquetMetadata, parquetSchema } from "hyparquet";
import { cutTensors, sideBySide } from "../../../tensor/rows.ts";
import { sizeOf, type Tensor } from "../../../tensor/tensor.ts";
import type { Warning } from "../../../warnings.ts";
import { attempt } from "../../sink/temporary.ts";
import { Flat } from "../arrow/flatbuffer.ts";
import { type ArrowField, fieldsOf, nesting } from "../arrow/schema.ts";
import { batchRows, damaged, type Skipped, truncated } from "../data_file.ts";
import type { Input, Region } from "../input.ts";
import type { ReadOptions } from "../options.ts";
import { padCells, type Padding, storedColumns } from "../stored.ts";
import { dataView, startsWith } from "../stream.ts";
import { type Column, listed, patternOf, rowIn, type Table, unequalLists } from "../table.ts";
import { firstShape, hasShape, longestShape, raggedCells } from "./lists.ts";
import { type Page, pagesOf } from "./pages.ts";
import { type Leaf, leafCount, leafOf } from "./schema.ts";

interface PagedColumn extends Column {
  pages(): Generator<Page>;
  readonly padding?: Padding;
}

function footerOf(file: Region): FileMetaData {
  const tail = file.read(Math.max(4, file.size - 8), 8, "the Parquet footer");
  if (!startsWith(tail.subarray(4), "PAR1")) throw truncated("the Parquet footer is missing");
  const length = dataView(tail).getUint32(0, true) + 8;
  if (length > file.size) throw damaged(`the Parquet footer claims to take ${length} bytes`);
  return parquetMetadata(file.read(file.size - length, length), { geoparquet: false });
}

/** What Arrow's writers keep of the types that Parquet lacks: time zones and categories. */
function arrowFields(encoded = ""): ArrowField[] {
  const bytes = Uint8Array.fromBase64(encoded);
  return fieldsOf(new Flat(bytes.subarray(8)).table(2)!, bytes.length);
}

function isEven(pages: Iterable<Page>, shape: readonly number[]): boolean {
  let offset = 0;
  for (const page of pages) {
    if (!hasShape(page, shape, offset)) return false;
    offset += page.data.length;
  }
  return true;
}

/** A file of datagen's is `trusted` to have lists like its first, so they are not all read twice. */
function openColumn(
  file: Region,
  footer: FileMetaData,
  leaf: Leaf,
  { padding, trusted }: { padding?: Padding; trusted: boolean },
): PagedColumn {
  const { name, dtype, depth, meaning, coded } = leaf;
  const chunks = footer.row_groups.map(({ columns }): ColumnMetaData =>
    columns[leaf.index].meta_data!
  );
  function* pages(): Generator<Page> {
    for (const chunk of chunks) yield* pagesOf(file, leaf, chunk);
  }
  const base = { name, dtype, meaning, coded, pages };
  if (padding) return { ...base, shape: padding.shape, masked: true, padding };
  const shape = depth ? firstShape(pages(), depth) : [];
  const entries = chunks.reduce((sum, chunk) => sum + Number(chunk.num_values), 0);
  const even = entries === Number(footer.num_rows) * sizeOf(shape);
  if (!even && !depth) {
    throw damaged(`column "${name}" doesn't have the rows that the footer claims`);
  }
  if (depth && !(even && isEven(trusted ? pages().take(1) : pages(), shape))) {
    return { ...base, shape: longestShape(pages(), depth), masked: true, ragged: true };
  }
  const masked = leaf.optional && chunks.some(({ statistics }) => statistics?.null_count !== 0n);
  return { ...base, shape, masked };
}

/** The cells of a column of shortened lists, at most `count` at a time. */
async function* paddedCells(column: PagedColumn, count: number): AsyncGenerator<Tensor> {
  for (const { data, mask, repetition } of column.pages()) {
    if (repetition![0]) throw unequalLists(column);
    const bounds = [...repetition!.keys().filter((i) => repetition![i] === 0), data.length];
    for (let row = 0; row < bounds.length - 1; row += count) {
      const some = bounds.slice(row, row + count + 1);
      yield padCells({ dtype: column.dtype, data, mask }, some, column.padding!);
    }
  }
}

/** A column's cells, `count` at a time. */
async function* cellsOf(column: PagedColumn, count: number): AsyncGenerator<Tensor> {
  if (column.padding) return yield* cutTensors(paddedCells(column, count), count);
  if (column.ragged) return yield* raggedCells(column.pages(), column, count);
  const { dtype, shape } = column;
  const size = sizeOf(shape);
  async function* flat(): AsyncGenerator<Tensor> {
    let offset = 0;
    for (const page of column.pages()) {
      if (!hasShape(page, shape, offset)) throw unequalLists(column);
      if (page.mask && !column.masked) throw damaged(`"${column.name}" has nulls, but claims none`);
      offset += page.data.length;
      yield { dtype, shape: [page.data.length], data: page.data, mask: page.mask };
    }
  }
  for await (const cells of cutTensors(flat(), count * size)) {
    yield { ...cells, shape: [cells.data.length / size, ...shape] };
  }
}

export async function read(input: Input, { released, align }: ReadOptions): Promise<Table> {
  const file = await input.seekable();
  const footer = footerOf(file);
  const entries = new Map(footer.key_value_metadata?.map(({ key, value }) => [key, value]));
  const metadata = entries.get("datagen");
  const stored = storedColumns(metadata, align);
  const fields = attempt(() => arrowFields(entries.get("ARROW:schema"))) ?? [];
  const inArrow = new Map(fields.map((field) => [field.name, nesting(field).at(-1)]));
  const warnings: Warning[] = [];
  let next = 0;
  const found = parquetSchema(footer).children.map((tree): PagedColumn | Skipped => {
    const { name } = tree.element;
    const { codes, padding } = stored(name);
    const { zone, dictionary } = inArrow.get(name) ?? {};
    const index = next;
    next += leafCount(tree);
    const open = (asText?: boolean): PagedColumn | Skipped => {
      const leaf = leafOf(tree, index, {
        codes,
        zone,
        categorical: !!dictionary,
        warnings,
        asText,
      });
      if (!("dtype" in leaf)) return leaf;
      const trusted = metadata !== undefined;
      const column = openColumn(file, footer, leaf, { padding: padding(leaf.depth), trusted });
      const isExact = !leaf.isExact || (!released && column.pages().every(leaf.isExact));
      return isExact ? column : open(true);
    };
    return open();
  });
  const table = {
    ...listed(found),
    batches(wanted: readonly Column[]): AsyncIterable<Tensor[]> {
      const count = batchRows(wanted);
      return sideBySide(wanted.map((column) => cellsOf(column as PagedColumn, count)));
    },
  };
  return {
    ...table,
    length: Number(footer.num_rows),
    metadata,
    warnings,
    pattern: (lines, trusted) => patternOf(table, lines, trusted),
    locate: rowIn(input.name),
  };
}
