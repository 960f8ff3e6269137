/** Runs a kernel. This is all of it that a worker loads. */
import { type BitsRequest, scratch, writeBits, writeRuns } from "../../random/bits.ts";
import { type Exported, instantiate } from "../../random/wasm/encode.ts";
import { copyBytes } from "../../tensor/dtype.ts";

/** Fills the memory `at` an address, or calls one of the kernel's functions. */
export type Step =
  | { readonly at: number; readonly bits: BitsRequest; readonly wanted?: number }
  | { readonly at: number; readonly bytes: Uint8Array }
  | { readonly at: number; readonly iota: number }
  | { readonly at: number; readonly firstRow: true }
  | { readonly call: number; readonly args: readonly number[] };

/** What makes the draws of a tile. Plain data, so it can be posted to a worker. */
export interface Kernel {
  /** A WebAssembly module. */
  readonly code: Uint8Array<ArrayBuffer>;
  /** The steps that are the same for every tile. */
  readonly setup: readonly Step[];
  /** A step with `when` runs only if the tile takes one of those branches. */
  readonly steps: readonly (Step & { readonly when?: readonly number[] })[];
  /** The end of the memory that the steps use. */
  readonly end: number;
}

function writeIota(at: number, length: number): void {
  const halves = new Int32Array(scratch.memory.buffer, at, 2 * length).fill(0);
  for (let i = 0; i < length; i++) halves[2 * i] = i;
}

/** A kernel that is ready to run on this thread. */
export class LoadedKernel {
  readonly #functions: readonly Exported[];

  constructor(private readonly kernel: Kernel) {
    this.#functions = instantiate(kernel.code, scratch.memory);
  }

  /** Makes the draws for the rows from `firstRow` on, in memory that the thread's next draws reuse. */
  run(firstRow: number, taken?: ArrayLike<unknown>, indices: readonly Int32Array[] = []): void {
    const { setup, steps, end } = this.kernel;
    const isSetUp = scratch.take(end, this);
    for (const step of isSetUp ? [] : setup) this.#do(step, firstRow, indices);
    for (const step of steps) {
      const isNeeded = step.when?.some((branch) => taken?.[branch]) ?? true;
      if (isNeeded) this.#do(step, firstRow, indices);
    }
  }

  #do(step: Step, firstRow: number, indices: readonly Int32Array[]): void {
    if ("call" in step) this.#functions[step.call](...step.args);
    else if ("bits" in step) {
      if (step.wanted === undefined) writeBits(step.at, step.bits, firstRow);
      else writeRuns(step.at, step.bits, firstRow, indices[step.wanted]);
    } else if ("iota" in step) writeIota(step.at, step.iota);
    else if ("firstRow" in step) new Float64Array(scratch.memory.buffer, step.at, 1)[0] = firstRow;
    else copyBytes(step.bytes, new Uint8Array(scratch.memory.buffer, step.at, step.bytes.length));
  }
}
