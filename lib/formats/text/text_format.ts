import { isFloat } from "../../tensor/dtype.ts";
import { FRESH, utf8, writeAll } from "../bytes.ts";
import type { Chunk, Format } from "../format.ts";
import { codecOf, rowBytes, rowsWithin } from "../spec.ts";
import { type Column, seriesCost, type Table, tableOf } from "../table/mod.ts";
import type { Dialect } from "./dialect.ts";
import { printerOf } from "./lines.ts";

const CHUNK_BYTES = 1 << 21;
const USUAL_CELL_BYTES = 10;
/**
 * Every chunk in flight holds its text, and a chunk is at least a series. So a series with more
 * text than this is passed on as values, and the writer prints it a slice at a time.
 */
const LONG_SERIES_BYTES = 1 << 24;

/** A masked value may be nothing, and the shortest float is like `1.0`. */
function leastCellBytes({ masked, dtype, text, ragged }: Column): number {
  if (masked || text || ragged) return 0;
  return isFloat(dtype) ? 3 : 1;
}

export function textFormat(dialect: Dialect): Format {
  /** The bytes of one series, if a value of a column takes `cost`. */
  function seriesBytes(
    table: Table,
    cost: (column: Column) => number = () => USUAL_CELL_BYTES,
  ): number {
    const punctuation = table.columns.flatMap(dialect.around).join("") + dialect.lineEnd;
    return table.steps * punctuation.length + seriesCost(table, cost);
  }

  return {
    check(spec) {
      codecOf(spec, ["none"]);
      tableOf(spec);
    },

    chunkRows: (spec) =>
      rowsWithin(CHUNK_BYTES, Math.max(seriesBytes(tableOf(spec)), rowBytes(spec))),

    leastRowBytes(spec) {
      const table = tableOf(spec);
      return table.absent ? 0 : seriesBytes(table, leastCellBytes);
    },

    encoder(spec) {
      const table = tableOf(spec);
      const printer = printerOf(table, dialect);
      const long = table.steps > 1 && seriesBytes(table) > LONG_SERIES_BYTES;
      return Promise.resolve((chunk, scratch) => {
        const { rows } = chunk;
        if (long) return { rows, parts: [], note: chunk };
        return { rows, parts: printer(chunk, scratch)(0, rows * table.steps) };
      });
    },

    async writer(spec, sink) {
      const table = tableOf(spec);
      const { columns, steps } = table;
      const printer = printerOf(table, dialect);

      async function writeSlices(chunk: Chunk): Promise<void> {
        const print = printer(chunk, FRESH);
        const lines = chunk.rows * steps;
        const slice = rowsWithin(CHUNK_BYTES, seriesBytes(table) / steps);
        for (let start = 0; start < lines; start += slice) {
          await writeAll(sink, print(start, Math.min(lines, start + slice)));
        }
      }

      await sink.write(utf8(dialect.header(columns.map(({ name }) => name))));
      return {
        write: ({ parts, note }) => note ? writeSlices(note as Chunk) : writeAll(sink, parts),
        finish: () => Promise.resolve(),
      };
    },
  };
}
