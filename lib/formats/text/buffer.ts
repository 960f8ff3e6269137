import { concat } from "../bytes.ts";
import type { Scratch } from "../format.ts";

const CAPACITY = 1 << 18;
const ZERO = 48;
const MINUS = 45;
const POINT = 46;

/** Text as bytes, moved into scratch memory a block at a time. No string is made for a cell. */
export class TextBuffer {
  readonly #block = new Uint8Array(CAPACITY);
  #length = 0;
  #parts: Uint8Array[] = [];
  #scratch?: Scratch;

  /** The bytes that `write` puts into this buffer. */
  collect(scratch: Scratch, write: () => void): Uint8Array[] {
    this.#scratch = scratch;
    this.#parts = [];
    this.#length = 0;
    write();
    this.#flush();
    return this.#parts;
  }

  #flush(): void {
    this.#parts.push(concat([this.#block.subarray(0, this.#length)], this.#scratch));
    this.#length = 0;
  }

  byte(byte: number): void {
    if (this.#length === CAPACITY) this.#flush();
    this.#block[this.#length] = byte;
    this.#length += 1;
  }

  bytes(bytes: Uint8Array): void {
    for (let i = 0; i < bytes.length; i++) this.byte(bytes[i]);
  }

  ascii(text: string): void {
    for (let i = 0; i < text.length; i++) this.byte(text.charCodeAt(i));
  }

  /** `digits`, an int32 above the least, with a point before its last `places` digits. */
  decimal(digits: number, places: number): void {
    if (this.#length > CAPACITY - 32) this.#flush();
    const block = this.#block;
    if (digits < 0) {
      block[this.#length] = MINUS;
      this.#length += 1;
    }
    let left = Math.abs(digits) | 0;
    let count = 1;
    for (let power = 10; power <= left; power *= 10) count++;
    const start = this.#length;
    const width = places ? Math.max(count, places + 1) + 1 : count;
    const end = start + width;
    const point = places ? end - places - 1 : -1;
    this.#length = end;
    for (let at = end - 1; at >= start; at--) {
      if (at === point) block[at] = POINT;
      else {
        const rest = left / 10 | 0;
        block[at] = ZERO + left - 10 * rest;
        left = rest;
      }
    }
  }
}
