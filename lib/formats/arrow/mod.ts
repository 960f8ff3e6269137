import { bytesOf, itemSize } from "../../tensor/dtype.ts";
import { coalesce, concat, counting, lengthOf, pack, takeArray, utf8, writeAll } from "../bytes.ts";
import type { Chunk, Encoded, Format, Scratch, WriteSpec } from "../format.ts";
import { codecOf, rowBytes, rowsWithin } from "../spec.ts";
import {
  cellsOf,
  countMasked,
  packBits,
  packedSize,
  seriesCost,
  type Table,
  tableOf,
} from "../table/mod.ts";
import { zstd, ZSTD_BEST_RATIO } from "../compress.ts";
import {
  type ArrayNode,
  batchMessage,
  type Block,
  fileFooter,
  type Region,
  schemaMessage,
} from "./messages.ts";

const BATCH_BYTES = 1 << 22;
const FILE_MAGIC = "ARROW1\0\0";
const END_OF_STREAM = pack([4, 0xffffffff], [4, 0]);

type Note = Omit<Block, "offset">;

function isCompressed(spec: WriteSpec): boolean {
  return codecOf(spec, ["none", "zstd"]) === "zstd";
}

/** The offsets of `count` lists of one length. */
function offsetsOf(count: number, length: number, scratch: Scratch): Uint8Array {
  const offsets = takeArray(scratch, "int32", count + 1) as Int32Array;
  for (let i = 0; i <= count; i++) offsets[i] = i * length;
  return bytesOf(offsets);
}

/** A chunk's arrays, depth first, and two buffers for each: its validity, then its contents. */
function arraysOf(table: Table, chunk: Chunk, scratch: Scratch): [ArrayNode[], Uint8Array[]] {
  const nodes: ArrayNode[] = [];
  const buffers: Uint8Array[] = [];
  const allValid = new Uint8Array();
  const cells = cellsOf(table.columns, table.steps, chunk, scratch);
  for (const [i, column] of table.columns.entries()) {
    let length = chunk.rows * table.steps;
    for (const items of column.lists) {
      nodes.push({ length, nullCount: 0 });
      buffers.push(allValid, offsetsOf(length, items, scratch));
      length *= items;
    }
    const { data, mask } = cells[i];
    const nullCount = countMasked(mask);
    nodes.push({ length, nullCount });
    buffers.push(
      mask && nullCount ? packBits(mask, scratch, true) : allValid,
      column.dtype === "bool" ? packBits(data as Uint8Array, scratch) : bytesOf(data),
    );
  }
  return [nodes, buffers];
}

function encode(table: Table, compressed: boolean, chunk: Chunk, scratch: Scratch): Encoded {
  const [nodes, buffers] = arraysOf(table, chunk, scratch);
  const regions: Region[] = [];
  let bodyLength = 0;
  const body = buffers.flatMap((buffer) => {
    const parts = compressed && buffer.length
      ? [pack([8, buffer.length]), zstd(buffer, scratch)]
      : [buffer];
    const length = lengthOf(parts);
    const padding = new Uint8Array(-length & 7);
    regions.push({ offset: bodyLength, length });
    bodyLength += length + padding.length;
    return [...parts, padding];
  });
  const message = batchMessage(nodes, regions, bodyLength, compressed);
  const note: Note = { metadataLength: message.length, bodyLength };
  return { rows: chunk.rows, parts: coalesce([message, ...body], scratch), note };
}

export const format: Format = {
  check(spec) {
    isCompressed(spec);
    tableOf(spec);
  },

  chunkRows(spec) {
    const cells = seriesCost(tableOf(spec), ({ dtype }) => itemSize(dtype));
    return rowsWithin(BATCH_BYTES, Math.max(cells, rowBytes(spec)));
  },

  leastRowBytes: (spec) =>
    seriesCost(tableOf(spec), packedSize) / (isCompressed(spec) ? ZSTD_BEST_RATIO : 1),

  encoder(spec) {
    const table = tableOf(spec);
    const compressed = isCompressed(spec);
    return Promise.resolve((chunk, scratch) => encode(table, compressed, chunk, scratch));
  },

  async writer(spec, sink) {
    const table = tableOf(spec);
    const out = counting(sink);
    const blocks: Block[] = [];
    const stream = spec.piped || spec.extension?.toLowerCase() === ".arrows";
    await out.write(concat([utf8(stream ? "" : FILE_MAGIC), schemaMessage(table)]));
    return {
      async write({ parts, note }) {
        if (!stream) blocks.push({ ...note as Note, offset: out.position });
        await writeAll(out, parts);
      },
      finish: () => out.write(stream ? END_OF_STREAM : fileFooter(table, blocks)),
    };
  },
};
