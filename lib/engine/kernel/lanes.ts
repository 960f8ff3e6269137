/**
 * Values in vector registers. Four values take one vector, or two as float64. A bool is a lane of
 * all ones or none, and an int64 is held as the int32 that it is known to fit.
 */
import { bytesOf, type DType, itemSize } from "../../tensor/dtype.ts";
import { fromValues, type Scalar } from "../../tensor/tensor.ts";
import { CONVERT, INT32, V128 } from "../../random/wasm/opcodes.ts";
import {
  access,
  bytes,
  type Code,
  get,
  int,
  set,
  shuffle,
  simd,
} from "../../random/wasm/encode.ts";

/** The locals that hold the values of one pass of a loop. */
export type Lanes = readonly number[];

/** Where code runs: once, once a row, or once a pass. */
type Place = "start" | "row" | "pass";

export const VECTOR_BYTES = 16;

/** Constant vectors, kept in memory because V8 would build them anew at each use in a loop. */
export class Literals {
  readonly bytes: number[] = [];
  readonly #addresses = new Map<string, number>();

  constructor(readonly start: number) {}

  addressOf(value: Scalar, dtype: DType): number {
    const key = `${dtype} ${value}`;
    if (!this.#addresses.has(key)) {
      const copies = Array<Scalar>(VECTOR_BYTES / itemSize(dtype)).fill(value);
      this.#addresses.set(key, this.start + this.bytes.length);
      this.bytes.push(...bytesOf(fromValues(copies, dtype).data));
    }
    return this.#addresses.get(key)!;
  }
}

/**
 * Writes the straight code of a loop's pass. Each operation is written for all `groups` of four
 * values before the next, so that the processor has independent work while it waits for a result.
 */
export class Assembler {
  readonly code: Record<Place, Code> = { start: "", row: "", pass: "" };
  readonly #locals = new Map<string, number>();

  constructor(
    readonly groups: number,
    private readonly firstLocal: number,
    private readonly literals: Literals,
  ) {}

  get localCount(): number {
    return this.#locals.size;
  }

  /** The local that holds the vector `value`, which is computed only once. */
  hold(value: Code, place: Place = "pass"): number {
    const known = this.#locals.get(value);
    if (known !== undefined) return known;
    const local = this.firstLocal + this.#locals.size;
    this.#locals.set(value, local);
    this.code[place] += set(local, value);
    return local;
  }

  /** An instruction on each vector of its operands. */
  each(opcode: number, a: Lanes, b?: Lanes, c?: Lanes): Lanes {
    const others = (i: number): Code => (b ? get(b[i]) : "") + (c ? get(c[i]) : "");
    return a.map((local, i) => this.hold(simd(opcode, get(local), others(i))));
  }

  shifted(opcode: number, x: Lanes, by: number): Lanes {
    return x.map((local) => this.hold(simd(opcode, get(local), int(by))));
  }

  /** `value` in every lane. `storedAs` is the dtype that gives its bits. */
  literal(value: Scalar, dtype: DType, storedAs: DType = dtype): Lanes {
    const address = this.literals.addressOf(value, storedAs);
    return this.#everywhere(this.hold(access(V128.load, 0, int(address)), "start"), dtype);
  }

  /** One vector from each two, of their 32-bit `words`. */
  narrowed(x: Lanes, words: readonly number[]): Lanes {
    const pair = (i: number): number => this.hold(shuffle(get(x[2 * i]), get(x[2 * i + 1]), words));
    return Array.from({ length: this.groups }, (_, i) => pair(i));
  }

  /** Two vectors from each one, by an instruction that widens the low half. */
  widened(opcode: number, x: Lanes): Lanes {
    const halves = x.map(get).flatMap((whole) => [whole, shuffle(whole, whole, [2, 3, 2, 3])]);
    return halves.map((half) => this.hold(simd(opcode, half)));
  }

  /** The one value at `address`, in every lane. It is read in `place`. */
  loadOne(address: Code, dtype: DType, place: Place): Lanes {
    const wide = dtype === "float64" ? V128.load64Splat : V128.load32Splat;
    const value = dtype === "bool"
      ? this.#maskOf(access(V128.load8Splat, 0, address))
      : access(wide, 0, address);
    return this.#everywhere(this.hold(value, place), dtype);
  }

  load(address: Code, dtype: DType): Lanes {
    if (dtype === "bool") {
      const four = (i: number): Code => this.#maskOf(access(V128.load32Zero, 4 * i, address));
      return Array.from({ length: this.groups }, (_, i) => this.hold(four(i)));
    }
    const length = this.groups * itemSize(dtype) / 4;
    const vector = (i: number): Code => access(V128.load, VECTOR_BYTES * i, address);
    const vectors = Array.from({ length }, (_, i) => this.hold(vector(i)));
    return dtype === "int64" ? this.narrowed(vectors, [0, 2, 4, 6]) : vectors;
  }

  /** What `lookUp` needs of the table of 32-bit values at `address`. */
  table(address: Code, last: Code): Lanes {
    return [address, last].map((value) => this.hold(simd(INT32.splat, value), "start"));
  }

  lookUp([address, last]: Lanes, indices: Lanes): Lanes {
    return indices.map((index) => {
      // The lanes past the end of a row hold anything, and must not read outside the memory.
      const inside = simd(INT32.unsignedMin, get(index), get(last));
      const places = this.hold(simd(INT32.add, simd(INT32.left, inside, int(2)), get(address)));
      const place = (lane: number): Code => simd(INT32.lane, get(places)) + bytes(lane);
      let values = access(V128.load32Zero, 0, place(0));
      for (const lane of [1, 2, 3]) {
        values = access(V128.load32Lane, 0, place(lane), values) + bytes(lane);
      }
      return this.hold(values);
    });
  }

  store(address: Code, dtype: DType, x: Lanes): void {
    if (dtype === "bool") {
      const ones = this.each(V128.and, x, this.literal(1, "int32"));
      const halves = this.each(CONVERT.int32ToInt16, ones, ones);
      for (const [i, flags] of this.each(CONVERT.int16ToInt8, halves, halves).entries()) {
        const firstLane = bytes(0);
        this.code.pass += access(V128.store32Lane, 4 * i, address, get(flags)) + firstLane;
      }
      return;
    }
    const vectors = dtype === "int64" ? this.widened(CONVERT.int32ToInt64, x) : x;
    for (const [i, vector] of vectors.entries()) {
      this.code.pass += access(V128.store, VECTOR_BYTES * i, address, get(vector));
    }
  }

  #everywhere(local: number, dtype: DType): Lanes {
    return Array<number>(dtype === "float64" ? 2 * this.groups : this.groups).fill(local);
  }

  /** Bools from the first four bytes of a vector, which are 0 or 1. */
  #maskOf(flags: Code): Code {
    const words = simd(CONVERT.uint16ToInt32, simd(CONVERT.uint8ToInt16, flags));
    return simd(INT32.negate, words);
  }
}
