import { bytesOf, copyBytes, type Data } from "../../tensor/dtype.ts";
import { utf8 } from "../bytes.ts";
import * as kernel from "./kernel/lines.wasm";

const START = kernel.freeAt();
const PAGE = 1 << 16;
/** The bytes that all the windows share, and the least and the most that one gets. */
const WINDOWS = { total: 1 << 20, least: 512, most: 1 << 17 };
/** The place of each member of a `Window`. */
const MEMBER = { first: 0, count: 1, elements: 3 };

/** Records for the kernel's memory. Each method that adds one returns its address. */
export class Records {
  /** The bytes of the longest text. */
  longest = 0;
  readonly #words: number[] = [];
  readonly #texts = new Map<string, number>();
  readonly #windows = new Map<Data, number>();
  readonly #arrays = new Map<number, Data>();
  #windowBytes = 0;

  add(...words: number[]): number {
    const address = START + 4 * this.#words.length;
    this.#words.push(...words);
    return address;
  }

  text(text: string): number {
    const known = this.#texts.get(text);
    if (known) return known;
    const bytes = utf8(text);
    const words = new Uint32Array(Math.ceil(bytes.length / 4));
    bytesOf(words).set(bytes);
    const address = this.add(bytes.length);
    for (const word of words) this.#words.push(word);
    this.longest = Math.max(this.longest, bytes.length);
    this.#texts.set(text, address);
    return address;
  }

  /** Columns of one array, such as a field's features, share a window. No array gives null. */
  window(data: Data | undefined): number {
    if (!data) return 0;
    const address = this.#windows.get(data) ?? this.add(0, 0, data.BYTES_PER_ELEMENT, 0);
    this.#windows.set(data, address);
    this.#arrays.set(address, data);
    return address;
  }

  /** Copies the records in, with empty windows. Returns the address of `room` free bytes. */
  install(room: number): number {
    const share = Math.floor(WINDOWS.total / this.#arrays.size / 8) * 8;
    this.#windowBytes = Math.min(WINDOWS.most, Math.max(WINDOWS.least, share));
    let free = Math.ceil((START + 4 * this.#words.length) / 64) * 64;
    for (const address of this.#arrays.keys()) {
      this.#words[(address - START) / 4 + MEMBER.elements] = free;
      free += this.#windowBytes;
    }
    const lacking = free + room - kernel.memory.buffer.byteLength;
    if (lacking > 0) kernel.memory.grow(Math.ceil(lacking / PAGE));
    new Uint32Array(kernel.memory.buffer, START).set(this.#words);
    return free;
  }

  refill(address: number, first: number): void {
    const data = this.#arrays.get(address)!;
    const part = data.subarray(first, first + this.#windowBytes / data.BYTES_PER_ELEMENT);
    const window = new Uint32Array(kernel.memory.buffer, address, 4);
    window[MEMBER.first] = first;
    window[MEMBER.count] = part.length;
    copyBytes(bytesOf(part), new Uint8Array(kernel.memory.buffer, window[MEMBER.elements]));
  }
}
