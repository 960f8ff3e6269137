/**
 * Arrow's metadata, through the parts of flechette that encode it. Its public API builds a whole
 * file in memory, and can't make one batch at a time. This is the one file that reaches into it.
 */
// @ts-types="@uwdata/flechette/dist/types/data-types.d.ts"
import * as types from "@uwdata/flechette/src/data-types.js";
// @ts-types="@uwdata/flechette/dist/types/constants.d.ts"
import * as constants from "@uwdata/flechette/src/constants.js";
// @ts-types="@uwdata/flechette/dist/types/encode/builder.d.ts"
import { Builder } from "@uwdata/flechette/src/encode/builder.js";
// @ts-types="@uwdata/flechette/dist/types/encode/dictionary-batch.d.ts"
import { encodeDictionaryBatch } from "@uwdata/flechette/src/encode/dictionary-batch.js";
// @ts-types="@uwdata/flechette/dist/types/encode/footer.d.ts"
import { writeFooter } from "@uwdata/flechette/src/encode/footer.js";
// @ts-types="@uwdata/flechette/dist/types/encode/message.d.ts"
import { writeMessage } from "@uwdata/flechette/src/encode/message.js";
// @ts-types="@uwdata/flechette/dist/types/encode/record-batch.d.ts"
import { encodeRecordBatch } from "@uwdata/flechette/src/encode/record-batch.js";
// @ts-types="@uwdata/flechette/dist/types/encode/schema.d.ts"
import { encodeSchema } from "@uwdata/flechette/src/encode/schema.js";
// @ts-types="@uwdata/flechette/dist/types/encode/sink.d.ts"
import { MemorySink } from "@uwdata/flechette/src/encode/sink.js";
import type { DataType, Field, Schema } from "@uwdata/flechette";
import { type Column, METADATA_KEY, type Table } from "../table/mod.ts";

/** An array of a batch: a column, or the items of a list column. */
export interface ArrayNode {
  readonly length: number;
  readonly nullCount: number;
}

/** Where a buffer lies in a batch's body. */
export interface Region {
  readonly offset: number;
  readonly length: number;
}

/** Where a batch lies in a file. */
export interface Block {
  readonly offset: number;
  readonly metadataLength: number;
  readonly bodyLength: number;
}

function built(write: (builder: Builder) => void): Uint8Array {
  const sink = new MemorySink();
  write(new Builder(sink));
  return sink.finish();
}

function valueType({ dtype, time, text }: Column, id: number | undefined): DataType {
  if (text?.categorical && id !== undefined) {
    return types.dictionary(types.utf8(), types.int32(), false, id);
  }
  if (text) return types.utf8();
  if (time?.dateOnly) return types.dateDay();
  return time ? types.timestamp(constants.TimeUnit.MICROSECOND, time.zone ?? null) : types[dtype]();
}

/** `id` is that of its dictionary. Without one, categories are plain text. */
function fieldOf(column: Column, id: number | undefined): Field {
  const { name, masked, lists } = column;
  let type = valueType(column, id);
  for (let depth = 0; depth < lists.length; depth++) {
    type = types.list(types.field("item", type, masked && depth === 0));
  }
  return types.field(name, type, masked && !lists.length);
}

function schemaOf({ columns, metadata }: Table, forParquet = false): Schema {
  // From Parquet, pyarrow can't read lists of categories that span row groups.
  const idOf = ({ lists }: Column, i: number): number | undefined =>
    forParquet && lists.length ? undefined : i;
  return {
    fields: columns.map((column, i) => fieldOf(column, idOf(column, i))),
    metadata: new Map(metadata ? [[METADATA_KEY, metadata]] : []),
  };
}

export function schemaMessage(table: Table, forParquet = false): Uint8Array {
  return built((builder) => {
    const schema = encodeSchema(builder, schemaOf(table, forParquet));
    writeMessage(builder, constants.MessageHeader.Schema, schema, 0);
  });
}

/** With `id`, the batch is the dictionary of that column. */
export function batchMessage(
  nodes: ArrayNode[],
  regions: Region[],
  bodyLength: number,
  compressed: boolean,
  id?: number,
): Uint8Array {
  const { BodyCompressionMethod, CompressionType, MessageHeader } = constants;
  const compression = { codec: CompressionType.ZSTD, method: BodyCompressionMethod.BUFFER };
  return built((builder) => {
    const layout = { nodes, regions, variadic: [] };
    const codec = compressed ? compression : null;
    const batch = id === undefined
      ? encodeRecordBatch(builder, layout, codec)
      : encodeDictionaryBatch(builder, { id, data: layout, isDelta: false }, codec);
    const header = id === undefined ? MessageHeader.RecordBatch : MessageHeader.DictionaryBatch;
    writeMessage(builder, header, batch, bodyLength);
  });
}

/** The end of the stream, then the index of its batches that makes it a file. */
export function fileFooter(
  table: Table,
  dictionaries: Block[],
  blocks: Block[],
): Uint8Array {
  return built((builder) => writeFooter(builder, schemaOf(table), dictionaries, blocks, null));
}
