import { InputError } from "../../../errors.ts";
import type { Data } from "../../../tensor/dtype.ts";
import { sizeOf, sliceRows, type Tensor } from "../../../tensor/tensor.ts";
import { decompress, lz4Frame, zstd } from "../codecs.ts";
import { damaged } from "../data_file.ts";
import { padCells, type Padding } from "../stored.ts";
import { dataView } from "../stream.ts";
import { timestampText } from "../table.ts";
import { elementsOf, unpackBits } from "../words.ts";
import type { Flat } from "./flatbuffer.ts";
import { type ArrowField, dtypeOf, nesting } from "./schema.ts";

/** The slots of Arrow's `RecordBatch` table. */
const BATCH = { length: 0, nodes: 1, buffers: 2, compression: 3, variadicCounts: 4 };

/** One field's array in a batch. Its buffers are the batch's, from the one numbered `buffer`. */
interface Node {
  readonly length: number;
  readonly nulls: number;
  readonly buffer: number;
}

/** A record batch. Only the buffers that are asked for are decompressed. */
export class RecordBatch {
  readonly length: number;
  readonly #nodes = new Map<ArrowField, Node>();
  /** The offset and length of each buffer in the body. */
  readonly #spans: readonly number[];

  constructor(
    fields: readonly ArrowField[],
    private readonly header: Flat,
    private readonly body: Uint8Array,
    /** The codes of the texts in each dictionary. */
    private readonly dictionaries: ReadonlyMap<number, Data> = new Map(),
  ) {
    this.length = header.int(BATCH.length, 8);
    this.#spans = header.longs(BATCH.buffers, 2);
    const counts = header.longs(BATCH.nodes, 2);
    const variadic = header.longs(BATCH.variadicCounts, 1).values();
    let next = 0;
    let buffer = 0;
    const visit = (field: ArrowField): void => {
      this.#nodes.set(field, { length: counts[next], nulls: counts[next + 1], buffer });
      next += 2;
      buffer += field.buffers;
      if (/^(binary|string) view/.test(field.type)) buffer += variadic.next().value ?? 0;
      field.children.forEach(visit);
    };
    fields.forEach(visit);
    const sound = next === counts.length && counts.every((count) => count >= 0) &&
      fields.every((field) => this.#nodes.get(field)!.length === this.length);
    if (!sound) throw damaged("a record batch doesn't match the schema");
  }

  hasNulls(column: ArrowField): boolean {
    return nesting(column).some((field) => this.#nodes.get(field)!.nulls > 0);
  }

  /** The shape of each cell of a column, and the first one's offset; nothing if they differ. */
  layout(column: ArrowField): { shape: number[]; start: number } | undefined {
    const shape: number[] = [];
    let start = 0;
    for (const field of nesting(column).slice(0, -1)) {
      const count = this.length * sizeOf(shape);
      if (field.type === "fixed list") {
        shape.push(field.length);
        start *= field.length;
        continue;
      }
      const bytes = this.#buffer(this.#nodes.get(field)!.buffer + 1);
      const type = field.type === "list" ? "int32" : "int64";
      const offsets = count ? elementsOf(type, bytes, start + count + 1).subarray(start) : [0, 0];
      start = Number(offsets[0]);
      const length = Number(offsets[1]) - start;
      for (let i = 2; i <= count; i++) {
        if (Number(offsets[i]) !== start + i * length) return undefined;
      }
      shape.push(length);
    }
    if (start < 0 || shape.some((length) => length < 0)) throw damaged("a list has a bad length");
    return { shape, start };
  }

  /** The cells of a column of numbers or booleans; nothing if they differ in shape. */
  cells(column: ArrowField): Tensor | undefined {
    const layout = this.layout(column);
    if (!layout) return undefined;
    const fields = nesting(column);
    const leaf = fields.at(-1)!;
    const dtype = dtypeOf(leaf)!;
    const shape = [this.length, ...layout.shape];
    const { start } = layout;
    const stop = start + sizeOf(shape);
    const all = this.#elements(leaf, stop);
    const { data } = sliceRows({ dtype, shape: [stop], data: all }, start, stop);
    if (!this.hasNulls(column) || !data.length) return { dtype, shape, data };
    const mask = new Uint8Array(data.length);
    // A null list masks every element in it.
    fields.forEach((field, depth) => {
      const { nulls, buffer } = this.#nodes.get(field)!;
      const size = sizeOf(shape.slice(depth + 1));
      if (!nulls) return;
      const first = Math.floor(start / size);
      const isNull = unpackBits(this.#buffer(buffer), first + mask.length / size, 1);
      for (let i = 0; i < mask.length; i++) mask[i] |= isNull[first + Math.floor(i / size)];
    });
    return { dtype, shape, data, mask };
  }

  /** The cells of a field of any type that datagen writes, as text. A null is empty. */
  texts(field: ArrowField): string[] {
    const { length, nulls, buffer } = this.#nodes.get(field)!;
    if (!length) return [];
    const isNull = nulls ? unpackBits(this.#buffer(buffer), length, 1) : undefined;
    const textAt = this.#speller(field);
    return Array.from({ length }, (_, i) => isNull?.[i] ? "" : textAt(i));
  }

  #speller(field: ArrowField): (index: number) => string {
    const { length, buffer } = this.#nodes.get(field)!;
    const { name, type, zoned = false, children: [child] } = field;
    const items = child ? this.texts(child) : [];
    if (type === "fixed list") {
      return (i) => items.slice(i * field.length, (i + 1) * field.length).join();
    }
    const bytes = this.#buffer(buffer + 1);
    if (type === "list" || type === "string") {
      const offsets = elementsOf("int32", bytes, length + 1) as Int32Array;
      if (child) return (i) => items.slice(offsets[i], offsets[i + 1]).join();
      const text = this.#buffer(buffer + 2);
      const decoder = new TextDecoder();
      return (i) => decoder.decode(text.subarray(offsets[i], offsets[i + 1]));
    }
    if (type === "timestamp") {
      const times = elementsOf("int64", bytes, length) as BigInt64Array;
      return (i) => timestampText(times[i], zoned);
    }
    if (!dtypeOf(field)) throw new InputError(`the ${type} column "${name}" can't be read`);
    const values = this.#elements(field, length);
    return (i) => String(values[i]);
  }

  /** The cells of a column of shortened lists. */
  paddedCells(column: ArrowField, padding: Padding): Tensor {
    const lists = nesting(column);
    const leaf = lists.pop()!;
    let bounds = Array.from({ length: this.length + 1 }, (_, row) => row);
    for (const list of lists) {
      const { length, buffer } = this.#nodes.get(list)!;
      const type = list.type === "list" ? "int32" : "int64";
      const offsets = length ? elementsOf(type, this.#buffer(buffer + 1), length + 1) : [0];
      bounds = bounds.map((at) => Number(offsets[at]));
    }
    const stop = bounds[this.length];
    const data = this.#elements(leaf, stop);
    return padCells(
      { dtype: dtypeOf(leaf)!, data, mask: this.#nulls(leaf, stop) },
      bounds,
      padding,
    );
  }

  #nulls(leaf: ArrowField, count: number): Uint8Array | undefined {
    const { nulls, buffer } = this.#nodes.get(leaf)!;
    return nulls ? unpackBits(this.#buffer(buffer), count, 1) : undefined;
  }

  /** The first `count` values of an array that is no list. */
  #elements(leaf: ArrowField, count: number): Data {
    const { buffer } = this.#nodes.get(leaf)!;
    const bytes = this.#buffer(buffer + 1);
    const { decode, dictionary } = leaf;
    const dtype = dtypeOf(leaf)!;
    if (!decode) {
      return dtype === "bool" ? unpackBits(bytes, count) : elementsOf(dtype, bytes, count);
    }
    const nulls = this.#nulls(leaf, count);
    const each = (codeAt: (i: number) => bigint): Data =>
      BigInt64Array.from({ length: count }, (_, i) => nulls?.[i] ? 0n : codeAt(i));
    if (dictionary) {
      const indices = elementsOf(dictionary.indices, bytes, count);
      const codes = this.dictionaries.get(dictionary.id)!;
      return each((i) => codes[Number(indices[i])] as bigint);
    }
    const offsets = elementsOf("int32", bytes, count && count + 1) as Int32Array;
    const texts = this.#buffer(buffer + 2);
    return each((i) => decode(texts.subarray(offsets[i], offsets[i + 1])));
  }

  #buffer(index: number): Uint8Array {
    const offset = this.#spans[2 * index];
    const end = offset + this.#spans[2 * index + 1];
    if (!(offset >= 0 && end >= offset && end <= this.body.length)) {
      throw damaged("a buffer lies outside its record batch");
    }
    const bytes = this.body.subarray(offset, end);
    const compression = this.header.table(BATCH.compression);
    if (!compression || !bytes.length) return bytes;
    const length = Number(dataView(bytes).getBigInt64(0, true));
    const rest = bytes.subarray(8);
    // A length of -1 marks a buffer that was left as it was.
    if (length === -1) return rest;
    const codec = compression.int(0, 1) ? zstd : lz4Frame;
    return decompress(codec, rest, length);
  }
}
