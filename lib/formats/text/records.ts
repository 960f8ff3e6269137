import { bytesOf, copyBytes, type Data } from "../../tensor/dtype.ts";
import { utf8 } from "../bytes.ts";
import * as kernel from "./kernel/lines.wasm";

const START = kernel.freeAt();
const PAGE = 1 << 16;
/** The elements that all the windows share, and the least and the most that one gets. */
const WINDOWS = { total: 1 << 16, least: 32, most: 1 << 13 };
/** The place of each member of a `Window`. */
const MEMBER = { first: 0, count: 1, elements: 3, lengths: 4, slots: 5 };

/** Records for the kernel's memory. Each method that adds one returns its address. */
export class Records {
  /** The bytes of the longest text. */
  longest = 0;
  readonly #words: number[] = [];
  readonly #texts = new Map<string, number>();
  readonly #windows = new Map<Data, Map<number, number>>();
  readonly #shared = new Map<string, number>();
  readonly #arrays = new Map<number, Data>();
  #capacity = 0;

  add(...words: number[]): number {
    const address = START + 4 * this.#words.length;
    this.#words.push(...words);
    return address;
  }

  /** `add`, but equal records are one. */
  shared(...words: number[]): number {
    return this.#shared.getOrInsertComputed(words.join(), () => this.add(...words));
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

  /** Columns of one array and style, such as features, share a window. No array gives null. */
  window(data: Data | undefined, style = 0): number {
    if (!data) return 0;
    const byStyle = this.#windows.getOrInsertComputed(data, () => new Map());
    const add = (): number => this.add(0, 0, data.BYTES_PER_ELEMENT, 0, 0, 0, style);
    const address = byStyle.getOrInsertComputed(style, add);
    this.#arrays.set(address, data);
    return address;
  }

  /** Copies the records in, with empty windows. Returns the address of `room` free bytes. */
  install(room: number): number {
    const share = Math.floor(WINDOWS.total / this.#arrays.size / 8) * 8;
    this.#capacity = Math.min(WINDOWS.most, Math.max(WINDOWS.least, share));
    let free = Math.ceil((START + 4 * this.#words.length) / 64) * 64;
    for (const [address, data] of this.#arrays) {
      const reserve = (member: number, width: number): void => {
        this.#words[(address - START) / 4 + member] = free;
        free += this.#capacity * width;
      };
      reserve(MEMBER.elements, data.BYTES_PER_ELEMENT);
      reserve(MEMBER.lengths, 1);
      reserve(MEMBER.slots, kernel.slotBytes());
    }
    const lacking = free + room - kernel.memory.buffer.byteLength;
    if (lacking > 0) kernel.memory.grow(Math.ceil(lacking / PAGE));
    new Uint32Array(kernel.memory.buffer, START).set(this.#words);
    return free;
  }

  refill(address: number, first: number): void {
    const data = this.#arrays.get(address)!;
    const part = data.subarray(first, first + this.#capacity);
    const window = new Uint32Array(kernel.memory.buffer, address);
    window[MEMBER.first] = first;
    window[MEMBER.count] = part.length;
    copyBytes(bytesOf(part), new Uint8Array(kernel.memory.buffer, window[MEMBER.elements]));
    new Uint8Array(kernel.memory.buffer, window[MEMBER.lengths], part.length).fill(0);
  }
}
