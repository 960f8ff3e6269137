const ALIGNMENT = 64;
const MIN_BLOCK = 2 ** 20;

/** Memory that other threads can read without a copy, handed out again after each `reset`. */
export class Arena {
  readonly #blocks: SharedArrayBuffer[] = [];
  #block = 0;
  #used = 0;

  /** `bytes` bytes, holding whatever they held before. */
  take(bytes: number): Uint8Array {
    const fits = (): boolean => this.#used + bytes <= (this.#blocks[this.#block]?.byteLength ?? -1);
    if (!fits() && this.#used > 0) {
      this.#block += 1;
      this.#used = 0;
    }
    // The margin spares a new block for each chunk that is a little larger; unused, it costs nothing.
    if (!fits()) {
      this.#blocks[this.#block] = new SharedArrayBuffer(
        Math.max(MIN_BLOCK, Math.ceil(bytes * 1.25)),
      );
    }
    const taken = new Uint8Array(this.#blocks[this.#block], this.#used, bytes);
    this.#used += Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
    return taken;
  }

  reset(): void {
    this.#block = 0;
    this.#used = 0;
  }
}
