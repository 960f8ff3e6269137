import { damaged } from "../data_file.ts";
import { dataView } from "../stream.ts";

/**
 * A FlatBuffers table, whose fields are read by their slot in its schema. Every read is checked:
 * the Arrow libraries allocate whatever length a vector claims, and want a file in memory whole.
 */
export class Flat {
  readonly #view: DataView;
  readonly #at: number;

  /** The table that the offset at `pointer` leads to; by default, the root. */
  constructor(private readonly bytes: Uint8Array, pointer = 0) {
    this.#view = dataView(bytes);
    this.#at = this.#follow(pointer);
  }

  /** An integer of `size` bytes, which is `otherwise` if absent. */
  int(slot: number, size: 1 | 2 | 4 | 8, otherwise = 0): number {
    const at = this.#slot(slot);
    if (!at) return otherwise;
    if (size === 8) return Number(this.#view.getBigInt64(at, true));
    if (size === 4) return this.#view.getInt32(at, true);
    if (size === 2) return this.#view.getInt16(at, true);
    return this.#view.getInt8(at);
  }

  table(slot: number): Flat | undefined {
    const at = this.#slot(slot);
    return at ? new Flat(this.bytes, at) : undefined;
  }

  string(slot: number): string {
    const [start, length] = this.#vector(slot, 1);
    return new TextDecoder().decode(this.bytes.subarray(start, start + length));
  }

  tables(slot: number): Flat[] {
    const [start, length] = this.#vector(slot, 4);
    return Array.from({ length }, (_, i) => new Flat(this.bytes, start + 4 * i));
  }

  /** A vector of structs that are each `width` 64-bit integers, flattened. */
  longs(slot: number, width: number): number[] {
    const [start, length] = this.#vector(slot, 8 * width);
    return Array.from(
      { length: length * width },
      (_, i) => Number(this.#view.getBigInt64(start + 8 * i, true)),
    );
  }

  #follow(pointer: number): number {
    return pointer + this.#view.getUint32(pointer, true);
  }

  #slot(slot: number): number {
    const vtable = this.#at - this.#view.getInt32(this.#at, true);
    const entry = 4 + 2 * slot;
    const listed = entry < this.#view.getUint16(vtable, true);
    const offset = listed ? this.#view.getUint16(vtable + entry, true) : 0;
    return offset && this.#at + offset;
  }

  #vector(slot: number, stride: number): [start: number, length: number] {
    const pointer = this.#slot(slot);
    if (!pointer) return [0, 0];
    const start = this.#follow(pointer) + 4;
    const length = this.#view.getUint32(start - 4, true);
    if (start + length * stride > this.bytes.length) throw damaged("an Arrow header is too short");
    return [start, length];
  }
}
