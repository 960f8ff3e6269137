/**
 * A chunk as a record batch, and labels as dictionaries.
 *
 * A config's labels are written once, at the start. Those of a loaded file grow as it is read: a
 * stream replaces their dictionary before each batch, and a file, which may not, has it at its end.
 */
import { InputError } from "../../errors.ts";
import { bytesOf } from "../../tensor/dtype.ts";
import { coalesce, FRESH, lengthOf, pack, takeArray, utf8 } from "../bytes.ts";
import { zstd } from "../compress.ts";
import type { Chunk, Encoded, Scratch } from "../format.ts";
import { countLines, countMasked, dictionaryOf, packBits, presentCells } from "../table/mod.ts";
import type { Table, Values } from "../table/mod.ts";
import { type ArrayNode, batchMessage, type Block, type Region } from "./messages.ts";

export interface Form {
  readonly compressed: boolean;
  readonly stream: boolean;
}

/** A message and its body. */
export interface Batch {
  readonly parts: readonly Uint8Array[];
  readonly sizes: Omit<Block, "offset">;
}

export interface Note {
  readonly sizes: Batch["sizes"];
  /** For each column, how many labels its dictionary at the end of a file must have. */
  readonly labels: readonly number[];
}

const ALL_VALID = new Uint8Array();

/** The offsets of `count` lists of one length. */
function evenOffsets(count: number, length: number, scratch: Scratch): Int32Array {
  const offsets = takeArray(scratch, "int32", count + 1) as Int32Array;
  for (let i = 0; i <= count; i++) offsets[i] = i * length;
  return offsets;
}

/** The offsets and the bytes of the `texts` that `indices` pick. */
function stringBuffers(
  texts: readonly Uint8Array[],
  { data: indices, mask }: Values,
  scratch: Scratch,
): Uint8Array[] {
  const offsets = takeArray(scratch, "int32", indices.length + 1) as Int32Array;
  let length = 0;
  for (let i = 0; i <= indices.length; i++) {
    offsets[i] = length;
    if (i < indices.length && !mask?.[i]) length += texts[indices[i] as number].length;
  }
  if (length >= 2 ** 31) {
    const hint = "use Parquet, which stores each text once";
    throw new InputError("a column has over 2 GiB of text in one batch", { key: ["format"], hint });
  }
  const bytes = scratch.take(length);
  for (let i = 0; i < indices.length; i++) {
    if (!mask?.[i]) bytes.set(texts[indices[i] as number], offsets[i]);
  }
  return [bytesOf(offsets), bytes];
}

function batchOf(
  nodes: ArrayNode[],
  buffers: readonly Uint8Array[],
  { compressed }: Form,
  scratch: Scratch,
  id?: number,
): Batch {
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
  const message = batchMessage(nodes, regions, bodyLength, compressed, id);
  return { parts: [message, ...body], sizes: { metadataLength: message.length, bodyLength } };
}

function dictionaryBatch(id: number, texts: readonly Uint8Array[], form: Form): Batch {
  const strings = stringBuffers(texts, { data: Int32Array.from(texts.keys()) }, FRESH);
  const nodes = [{ length: texts.length, nullCount: 0 }];
  return batchOf(nodes, [ALL_VALID, ...strings], form, FRESH, id);
}

/** The dictionary of column `id`, with the labels of the codes below `count`. */
export function firstLabels({ columns }: Table, id: number, count: number, form: Form): Batch {
  const texts = Array.from({ length: count }, (_, code) => utf8(columns[id].text!.of(code)));
  return dictionaryBatch(id, texts, form);
}

export function encode(table: Table, form: Form, chunk: Chunk, scratch: Scratch): Encoded {
  const { columns } = table;
  // The arrays come depth first, each with a buffer for its validity and then those of its contents.
  const nodes: ArrayNode[] = [];
  const buffers: Uint8Array[] = [];
  const dictionaries: Batch[] = [];
  const labels = columns.map(() => 0);

  function contentsOf(id: number, cells: Values): Uint8Array[] {
    const { text, dtype } = columns[id];
    const { data, mask } = cells;
    if (!text) return [dtype === "bool" ? packBits(data as Uint8Array, scratch) : bytesOf(data)];
    const { texts, codes, indices } = dictionaryOf(text, cells, scratch);
    if (!text.categorical) return stringBuffers(texts, { data: indices, mask }, scratch);
    if (text.labels) return [bytesOf(indices)];
    if (form.stream) {
      dictionaries.push(dictionaryBatch(id, texts, form));
      return [bytesOf(indices)];
    }
    labels[id] = Number(codes.at(-1) ?? -1) + 1;
    return [bytesOf(indices.map((place) => Number(codes[place] ?? 0)))];
  }

  // The fields of a series mostly have one shape, and then share their offsets.
  const shared = new Map<string, Int32Array>();
  function sharedOffsets(count: number, length: number): Int32Array {
    const key = `${count} ${length}`;
    if (!shared.has(key)) shared.set(key, evenOffsets(count, length, scratch));
    return shared.get(key)!;
  }

  const lines = countLines(table, chunk);
  for (const [id, cells] of presentCells(table, columns, chunk, scratch).entries()) {
    let length = lines;
    for (const [depth, items] of columns[id].lists.entries()) {
      const offsets = cells.offsets?.[depth] ?? sharedOffsets(length, items);
      nodes.push({ length, nullCount: 0 });
      buffers.push(ALL_VALID, bytesOf(offsets));
      length = offsets[length];
    }
    const nullCount = countMasked(cells.mask);
    nodes.push({ length, nullCount });
    buffers.push(nullCount ? packBits(cells.mask!, scratch, true) : ALL_VALID);
    buffers.push(...contentsOf(id, cells));
  }
  const batch = batchOf(nodes, buffers, form, scratch);
  const parts = [...dictionaries, batch].flatMap(({ parts }) => parts);
  const note: Note = { sizes: batch.sizes, labels };
  return { rows: chunk.rows, parts: coalesce(parts, scratch), note };
}
