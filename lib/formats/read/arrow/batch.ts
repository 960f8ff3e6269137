import { allocate, type Data, type DType } from "../../../tensor/dtype.ts";
import { type Shape, sizeOf, sliceRows, type Tensor } from "../../../tensor/tensor.ts";
import { numbersOf } from "../../table/cells.ts";
import { decompress, lz4Frame, zstd } from "../codecs.ts";
import { checkExpansion, damaged } from "../data_file.ts";
import { emptyCells, stridesOf } from "../lists.ts";
import { type Conversion, integerIn } from "../meanings.ts";
import { padCells, type Padding } from "../stored.ts";
import { dataView } from "../stream.ts";
import { type Column, unequalLists } from "../table.ts";
import { elementsOf, mover, unpackBits } from "../words.ts";
import type { Flat } from "./flatbuffer.ts";
import { type ArrowField, nesting } from "./schema.ts";

/** The values of the dictionary with an id. */
export type Dictionaries = (id: number, conversion: Conversion) => Tensor;

/** Gives `rows` rows of a column from `first` on. */
export type Slicer = (first: number, rows: number) => Tensor;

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
    private readonly dictionaries: Dictionaries,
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

  /** The cells of a column; nothing if they differ in shape. */
  cells(column: ArrowField, conversion: Conversion): Tensor | undefined {
    const layout = this.layout(column);
    if (!layout) return undefined;
    const fields = nesting(column);
    const leaf = fields.at(-1)!;
    const { dtype } = conversion;
    const shape = [this.length, ...layout.shape];
    const { start } = layout;
    const stop = start + sizeOf(shape);
    const all = this.#elements(leaf, stop, conversion);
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

  /** Where the items of each list of `field` start, and then where the last one's end. */
  #offsets(field: ArrowField): Float64Array {
    const { length, buffer } = this.#nodes.get(field)!;
    if (field.type === "fixed list" || !length) {
      checkExpansion(this.body.length, length);
      return Float64Array.from({ length: length + 1 }, (_, i) => i * field.length);
    }
    const type = field.type.startsWith("large") ? "int64" : "int32";
    return numbersOf(elementsOf(type, this.#buffer(buffer + 1), length + 1));
  }

  /** The length of the longest list at each depth of a column. */
  longest(column: ArrowField): Shape {
    return nesting(column).slice(0, -1).map((list) =>
      this.#offsets(list).reduce((most, end, i, all) => Math.max(most, i && end - all[i - 1]), 0)
    );
  }

  /** The cells of a ragged column, which are padded only when some rows are asked for. */
  raggedCells(field: ArrowField, conversion: Conversion, column: Column): Slicer {
    const fields = nesting(field);
    const lengths = fields.map((each) => this.#nodes.get(each)!.length);
    const nulls = fields.map((each, depth) => this.#nulls(each, lengths[depth]));
    const offsets = fields.slice(0, -1).map((list) => this.#offsets(list));
    const values = this.#elements(fields.at(-1)!, lengths.at(-1)!, conversion);
    const [size, ...strides] = stridesOf([1, ...column.shape]);
    return (first, rows) => {
      const cells = emptyCells(column, rows);
      const move = mover(values, cells.data);
      const place = (depth: number, from: number, to: number): void => {
        if (depth === offsets.length) {
          move(from, to);
          cells.mask[to] = nulls[depth]?.[from] ?? 0;
          return;
        }
        const start = offsets[depth][from];
        const length = nulls[depth]?.[from] ? 0 : offsets[depth][from + 1] - start;
        if (length > column.shape[depth]) throw unequalLists(column);
        for (let i = 0; i < length; i++) place(depth + 1, start + i, to + i * strides[depth]);
      };
      for (let row = 0; row < rows; row++) place(0, first + row, row * size);
      return cells;
    };
  }

  /** The cells of a column of shortened lists. */
  paddedCells(column: ArrowField, conversion: Conversion, padding: Padding): Tensor {
    const lists = nesting(column);
    const leaf = lists.pop()!;
    let bounds = Array.from({ length: this.length + 1 }, (_, row) => row);
    for (const list of lists) {
      const offsets = this.#offsets(list);
      bounds = bounds.map((at) => offsets[at]);
    }
    const stop = bounds[this.length];
    const data = this.#elements(leaf, stop, conversion);
    const flat = { dtype: conversion.dtype, data, mask: this.#nulls(leaf, stop) };
    return padCells(flat, bounds, padding);
  }

  #nulls(leaf: ArrowField, count: number): Uint8Array | undefined {
    const { nulls, buffer } = this.#nodes.get(leaf)!;
    return nulls ? unpackBits(this.#buffer(buffer), count, 1) : undefined;
  }

  /** Gives the bytes of each value of an array of text. */
  #texts(leaf: ArrowField): (i: number) => Uint8Array {
    const { buffer } = this.#nodes.get(leaf)!;
    if (leaf.type !== "string view") {
      const offsets = this.#offsets(leaf);
      const texts = this.#buffer(buffer + 2);
      return (i) => texts.subarray(offsets[i], offsets[i + 1]);
    }
    const bytes = this.#buffer(buffer + 1);
    const views = dataView(bytes);
    const stores: Uint8Array[] = [];
    return (i) => {
      const length = views.getUint32(16 * i, true);
      if (length <= 12) return bytes.subarray(16 * i + 4, 16 * i + 4 + length);
      const store = views.getUint32(16 * i + 8, true);
      const start = views.getUint32(16 * i + 12, true);
      stores[store] ??= this.#buffer(buffer + 2 + store);
      return stores[store].subarray(start, start + length);
    };
  }

  /** Gives the integer that each value of an array of text, times or decimals is stored as. */
  #integers(leaf: ArrowField, count: number, { decode }: Conversion): (i: number) => bigint {
    if (decode) {
      const textAt = this.#texts(leaf);
      return (i) => decode(textAt(i));
    }
    const bytes = this.#buffer(this.#nodes.get(leaf)!.buffer + 1);
    const { width, unit } = leaf;
    if (width) return (i) => integerIn(bytes.subarray(i * width, (i + 1) * width), true);
    const stored = elementsOf(unit === "day" ? "int32" : "int64", bytes, count);
    return (i) => BigInt(stored[i]);
  }

  /** The first `count` values of an array that is no list. */
  #elements(leaf: ArrowField, count: number, conversion: Conversion): Data {
    const { dtype, decode, scale } = conversion;
    const stored = (): Uint8Array => this.#buffer(this.#nodes.get(leaf)!.buffer + 1);
    if (!leaf.dictionary && !decode && !scale) {
      return dtype === "bool" ? unpackBits(stored(), count) : elementsOf(dtype, stored(), count);
    }
    checkExpansion(this.body.length, count);
    const nulls = this.#nulls(leaf, count);
    const data = allocate(dtype, count);
    if (!leaf.dictionary) {
      const integerAt = this.#integers(leaf, count, conversion);
      for (let i = 0; i < count; i++) {
        if (!nulls?.[i]) data[i] = scale ? scale(integerAt(i)) : integerAt(i);
      }
      return data;
    }
    const places = numbersOf(elementsOf(leaf.type as DType, stored(), count));
    const values = this.dictionaries(leaf.dictionary.id, conversion).data;
    const move = mover(values, data);
    for (let i = 0; i < count; i++) {
      if (nulls?.[i]) continue;
      if (!(places[i] >= 0 && places[i] < values.length)) throw damaged("a code has no category");
      move(places[i], i);
    }
    return data;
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
