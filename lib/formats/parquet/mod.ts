import { RunError } from "../../errors.ts";
import { itemSize } from "../../tensor/dtype.ts";
import { coalesce, concat, counting, pack, utf8, writeAll } from "../bytes.ts";
import type { Format } from "../format.ts";
import { Spool } from "../sink/spool.ts";
import { rowBytes, rowsWithin } from "../spec.ts";
import { packedSize, seriesCost, tableOf } from "../table/mod.ts";
import { parquetCodec } from "./codec.ts";
import { rowGroupEncoder } from "./pages.ts";
import { type ColumnNote, footerAround, rowGroup } from "./thrift.ts";

const MAGIC = "PAR1";
/** A chunk is a row group: about a million float32 values. */
const GROUP_BYTES = 1 << 22;
const MOST_FOOTER_BYTES = 2 ** 31 - 2 ** 24;

export const format: Format = {
  check(spec) {
    parquetCodec(spec);
    tableOf(spec);
  },

  chunkRows(spec) {
    const fields = seriesCost(
      tableOf(spec),
      ({ kind, dtype }) => kind === "field" ? Math.max(4, itemSize(dtype)) : 0,
    );
    // Of the index columns, only a series' number takes memory of its own.
    return rowsWithin(GROUP_BYTES, Math.max(fields, rowBytes(spec), itemSize("int64")));
  },

  leastRowBytes(spec) {
    const uncompressed = seriesCost(
      tableOf(spec),
      (column) => column.kind === "field" && !column.masked ? packedSize(column) : 0,
    );
    return uncompressed / parquetCodec(spec).bestRatio;
  },

  encoder(spec) {
    const table = tableOf(spec);
    const encode = rowGroupEncoder(table, parquetCodec(spec));
    return Promise.resolve((chunk, scratch) => {
      const encoded = chunk.rows * table.steps ? encode(chunk, scratch) : [];
      return {
        rows: chunk.rows,
        parts: coalesce(encoded.flatMap(({ parts }) => parts), scratch),
        note: encoded.map(({ note }) => note),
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
      async write({ rows, parts, note }) {
        const count = rows * table.steps;
        if (!count) return;
        await footer.write(rowGroup(table, codec.id, note as ColumnNote[], count, out.position));
        if (footer.position > MOST_FOOTER_BYTES) {
          throw new RunError("the Parquet file has more row groups than its footer can list", {
            hint: "split the run with shard=I/N",
          });
        }
        await writeAll(out, parts);
        tableRows += count;
        groups++;
      },
      async finish() {
        const [head, tail] = footerAround(table, tableRows, groups);
        await out.write(head);
        await spool.drainTo(out);
        const length = head.length + footer.position + tail.length;
        await out.write(concat([tail, pack([4, length]), utf8(MAGIC)]));
      },
      dispose: () => spool.dispose(),
    };
  },
};
