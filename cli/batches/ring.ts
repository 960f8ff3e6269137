/**
 * The way of the rows to their reader: a file with no name that both have open, filled round and
 * round. A pipe would copy each byte twice in the kernel, which takes as long as making it.
 */
import { RunError } from "../../lib/errors.ts";
import { PipeClosed } from "../../lib/formats/sink/io.ts";
import { copyBytes } from "../../lib/tensor/dtype.ts";
import { C_LIBRARY } from "../libc.ts";

/** What the reader has set up. */
export interface RingSpec {
  /** The file's descriptor. */
  readonly file: number;
  readonly bytes: number;
  /** The descriptor on which the reader sends a byte for each quarter of the file that it has read. */
  readonly receipts: number;
}

const READ_AND_WRITE = 3;
const MAP_SHARED = 1;
const MAP_FAILED = 2n ** 64n - 1n;

const CALLS = {
  mmap: { parameters: ["pointer", "usize", "i32", "i32", "i32", "i64"], result: "pointer" },
  read: { parameters: ["i32", "buffer", "usize"], result: "isize" },
} as const;

export class Ring {
  readonly #calls = Deno.dlopen(C_LIBRARY, CALLS).symbols;
  readonly #memory: Uint8Array;
  #position = 0;
  #free: number;

  constructor(private readonly spec: RingSpec) {
    const { file, bytes } = spec;
    const address = this.#calls.mmap(null, BigInt(bytes), READ_AND_WRITE, MAP_SHARED, file, 0n);
    if (Deno.UnsafePointer.value(address) === MAP_FAILED) {
      throw new RunError("cannot map the memory that batches are handed over in");
    }
    this.#memory = new Uint8Array(Deno.UnsafePointerView.getArrayBuffer(address!, bytes));
    this.#free = bytes;
  }

  /** Copies `parts` in. It yields how many bytes are new, at the end and before any wait for room. */
  *write(parts: readonly Uint8Array[]): Generator<number> {
    let fresh = 0;
    for (const part of parts) {
      for (let done = 0; done < part.length;) {
        if (this.#free === 0) {
          if (fresh > 0) yield fresh;
          fresh = 0;
          this.#awaitReceipts();
        }
        const length = Math.min(part.length - done, this.#free, this.spec.bytes - this.#position);
        copyBytes(part.subarray(done, done + length), this.#memory.subarray(this.#position));
        this.#position = (this.#position + length) % this.spec.bytes;
        this.#free -= length;
        done += length;
        fresh += length;
      }
    }
    if (fresh > 0) yield fresh;
  }

  #awaitReceipts(): void {
    const quarters = Number(this.#calls.read(this.spec.receipts, new Uint8Array(4), 4n));
    if (quarters <= 0) throw new PipeClosed();
    this.#free += quarters * this.spec.bytes / 4;
  }
}
