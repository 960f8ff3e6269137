import { itemSize } from "../../tensor/dtype.ts";
import { concat, counting, pack, utf8, writeAll } from "../bytes.ts";
import { ZSTD_BEST_RATIO } from "../compress.ts";
import type { Format, WriteSpec } from "../format.ts";
import { codecOf, rowBytes, rowsWithin } from "../spec.ts";
import { leastSeriesCost, packedSize, seriesCost, tableOf } from "../table/mod.ts";
import { encode, firstLabels, type Form, type Note } from "./batches.ts";
import { type Block, fileFooter, schemaMessage } from "./messages.ts";

const BATCH_BYTES = 1 << 22;
const USUAL_TEXT_BYTES = 24;
const FILE_MAGIC = "ARROW1\0\0";
const END_OF_STREAM = pack([4, 0xffffffff], [4, 0]);

function formOf(spec: WriteSpec): Form {
  return {
    compressed: codecOf(spec, ["none", "zstd"]) === "zstd",
    stream: spec.piped || spec.extension?.toLowerCase() === ".arrows",
  };
}

export const format: Format = {
  check(spec) {
    formOf(spec);
    tableOf(spec);
  },

  chunkRows(spec) {
    const cells = seriesCost(
      tableOf(spec),
      ({ dtype, text }) => text ? USUAL_TEXT_BYTES : itemSize(dtype),
    );
    return rowsWithin(BATCH_BYTES, Math.max(cells, rowBytes(spec)));
  },

  leastRowBytes: (spec) =>
    leastSeriesCost(tableOf(spec), packedSize) / (formOf(spec).compressed ? ZSTD_BEST_RATIO : 1),

  encoder(spec) {
    const table = tableOf(spec);
    const form = formOf(spec);
    return Promise.resolve((chunk, scratch) => encode(table, form, chunk, scratch));
  },

  async writer(spec, sink) {
    const table = tableOf(spec);
    const form = formOf(spec);
    const out = counting(sink);
    const dictionaries: Block[] = [];
    const blocks: Block[] = [];
    let labelsUsed = table.columns.map(() => 0);

    async function writeLabels(id: number, count: number): Promise<void> {
      const { parts, sizes } = firstLabels(table, id, count, form);
      dictionaries.push({ ...sizes, offset: out.position });
      await writeAll(out, parts);
    }

    await out.write(concat([utf8(form.stream ? "" : FILE_MAGIC), schemaMessage(table)]));
    for (const [id, { text }] of table.columns.entries()) {
      if (text?.labels) await writeLabels(id, text.labels.length);
    }
    return {
      async write({ parts, note }) {
        const { sizes, labels } = note as Note;
        if (!form.stream) blocks.push({ ...sizes, offset: out.position });
        labelsUsed = labelsUsed.map((count, id) => Math.max(count, labels[id]));
        await writeAll(out, parts);
      },
      async finish() {
        if (form.stream) return await out.write(END_OF_STREAM);
        for (const [id, { text }] of table.columns.entries()) {
          if (text?.categorical && !text.labels) await writeLabels(id, labelsUsed[id]);
        }
        await out.write(fileFooter(table, dictionaries, blocks));
      },
    };
  },
};
