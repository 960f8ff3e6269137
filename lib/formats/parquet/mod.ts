import { RunError } from "../../errors.ts";
import { itemSize } from "../../tensor/dtype.ts";
import { coalesce, concat, counting, pack, utf8, writeAll } from "../bytes.ts";
import type { Format } from "../format.ts";
import { Spool } from "../sink/spool.ts";
import { rowBytes, rowsWithin } from "../spec.ts";
import {
  type Column,
  countLines,
  leastSeriesCost,
  METADATA_KEY,
  packedSize,
  seriesCost,
  type Table,
  tableOf,
} from "../table/mod.ts";
import { parquetCodec } from "./codec.ts";
import { rowGroupEncoder } from "./pages.ts";
import { type ColumnNote, footerAround, rowGroup } from "./thrift.ts";

const MAGIC = "PAR1";
/** A chunk is a row group: about a million float32 values. */
const GROUP_BYTES = 1 << 22;
const MOST_FOOTER_BYTES = 2 ** 31 - 2 ** 24;

interface Note {
  readonly lines: number;
  readonly columns: readonly ColumnNote[];
}

/** Parquet has no types for zones and categories. Its readers find them in an Arrow schema. */
async function metadataOf(table: Table): Promise<Record<string, string>> {
  const own: Record<string, string> = table.metadata ? { [METADATA_KEY]: table.metadata } : {};
  const needsArrow = table.columns.some(({ time, text }) =>
    text?.categorical || (time?.zone ?? "UTC") !== "UTC"
  );
  if (!needsArrow) return own;
  const { schemaMessage } = await import("../arrow/messages.ts");
  return { ...own, "ARROW:schema": schemaMessage(table, true).toBase64() };
}

export const format: Format = {
  check(spec) {
    parquetCodec(spec);
    tableOf(spec);
  },

  chunkRows(spec) {
    const table = tableOf(spec);
    const isGathered = ({ kind, text }: Column): boolean =>
      kind === "field" || text !== undefined || table.absent !== undefined;
    const fields = seriesCost(
      table,
      (column) => isGathered(column) ? Math.max(4, itemSize(column.dtype)) : 0,
    );
    // Of the other columns, only a series' number takes memory of its own.
    return rowsWithin(GROUP_BYTES, Math.max(fields, rowBytes(spec), itemSize("int64")));
  },

  leastRowBytes(spec) {
    const uncompressed = leastSeriesCost(
      tableOf(spec),
      (column) => column.kind === "field" && !column.masked ? packedSize(column) : 0,
    );
    return uncompressed / parquetCodec(spec).bestRatio;
  },

  encoder(spec) {
    const table = tableOf(spec);
    const encode = rowGroupEncoder(table, parquetCodec(spec));
    return Promise.resolve((chunk, scratch) => {
      const lines = countLines(table, chunk);
      const encoded = lines ? encode(chunk, lines, scratch) : [];
      return {
        rows: chunk.rows,
        parts: coalesce(encoded.flatMap(({ parts }) => parts), scratch),
        note: { lines, columns: encoded.map(({ note }) => note) } satisfies Note,
      };
    });
  },

  async writer(spec, sink) {
    const table = tableOf(spec);
    const codec = parquetCodec(spec);
    const out = counting(sink);
    const spool = new Spool(sink.spoolFolder);
    const footer = counting(spool);
    let tableRows = 0;
    let groups = 0;
    await out.write(utf8(MAGIC));
    return {
      async write({ parts, note }) {
        const { lines, columns } = note as Note;
        if (!lines) return;
        await footer.write(rowGroup(table, codec.id, columns, lines, out.position));
        if (footer.position > MOST_FOOTER_BYTES) {
          throw new RunError("the Parquet file has more row groups than its footer can list", {
            hint: "split the run with shard=I/N",
          });
        }
        await writeAll(out, parts);
        tableRows += lines;
        groups++;
      },
      async finish() {
        const [head, tail] = footerAround(table, await metadataOf(table), tableRows, groups);
        await out.write(head);
        await spool.drainTo(out);
        const length = head.length + footer.position + tail.length;
        await out.write(concat([tail, pack([4, length]), utf8(MAGIC)]));
      },
      dispose: () => spool.dispose(),
    };
  },
};
