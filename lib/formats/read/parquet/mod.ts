import { type ColumnMetaData, type FileMetaData, parquetMetadata, parquetSchema } from "hyparquet";
import { cutTensors, sideBySide } from "../../../tensor/rows.ts";
import { type FieldSpec, sizeOf, type Tensor } from "../../../tensor/tensor.ts";
import { batchRows, damaged, type Skipped, truncated } from "../data_file.ts";
import type { Input, Region } from "../input.ts";
import { padCells, type Padding, storedColumns } from "../stored.ts";
import { dataView, startsWith } from "../stream.ts";
import { RAGGED, SeriesPattern, type Table, unequalLists } from "../table.ts";
import { firstShape, hasShape } from "./lists.ts";
import { type Page, pagesOf } from "./pages.ts";
import { columnsOf, type Leaf } from "./schema.ts";

interface Column extends FieldSpec {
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

function openColumn(
  file: Region,
  footer: FileMetaData,
  leaf: Leaf,
  padding?: Padding,
): Column | Skipped {
  const { name, dtype, depth } = leaf;
  const chunks = footer.row_groups.map(({ columns }): ColumnMetaData =>
    columns[leaf.index].meta_data!
  );
  function* pages(): Generator<Page> {
    for (const chunk of chunks) yield* pagesOf(file, leaf, chunk);
  }
  if (padding) return { name, dtype, shape: padding.shape, masked: true, pages, padding };
  const shape = depth ? firstShape(pages(), depth) : [];
  const entries = chunks.reduce((sum, chunk) => sum + Number(chunk.num_values), 0);
  const even = entries === Number(footer.num_rows) * sizeOf(shape);
  if (!even && !depth) {
    throw damaged(`column "${name}" doesn't have the rows that the footer claims`);
  }
  const [first] = depth ? pages() : [];
  if (!even || (first && !hasShape(first, shape, 0))) return { name, type: RAGGED };
  const masked = leaf.optional && chunks.some(({ statistics }) => statistics?.null_count !== 0n);
  return { name, dtype, shape, masked, pages };
}

/** The cells of a column of shortened lists, at most `count` at a time. */
async function* paddedCells(column: Column, count: number): AsyncGenerator<Tensor> {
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
async function* cellsOf(column: Column, count: number): AsyncGenerator<Tensor> {
  if (column.padding) return yield* cutTensors(paddedCells(column, count), count);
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

export async function read(input: Input): Promise<Table> {
  const file = await input.seekable();
  const footer = footerOf(file);
  const metadata = footer.key_value_metadata?.find(({ key }) => key === "datagen")?.value;
  const stored = storedColumns(metadata);
  const found = columnsOf(parquetSchema(footer), (name) => stored(name).decode).map((leaf) =>
    "dtype" in leaf ? openColumn(file, footer, leaf, stored(leaf.name).padding(leaf.depth)) : leaf
  );
  const columns = found.filter((column) => "dtype" in column);
  const batches = (wanted: readonly FieldSpec[]): AsyncIterable<Tensor[]> => {
    const count = batchRows(wanted);
    return sideBySide(wanted.map((column) => cellsOf(column as Column, count)));
  };
  return {
    columns,
    skipped: found.filter((column) => "type" in column),
    length: Number(footer.num_rows),
    metadata,
    async pattern(lines: number): Promise<SeriesPattern> {
      const pattern = new SeriesPattern();
      const indices = ["series", "step"].flatMap((name) =>
        columns.find((column) => column.name === name) ?? []
      );
      for await (const [series, step] of batches(indices)) {
        pattern.add(series.data, step?.data);
        lines -= series.data.length;
        if (lines <= 0) break;
      }
      return pattern;
    },
    batches,
    async *texts(name: string): AsyncGenerator<string[]> {
      const { textsOf } = await import("./texts.ts");
      yield* textsOf(file, footer, name);
    },
  };
}
