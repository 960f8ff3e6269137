import { tmpdir } from "node:os";
import { writeAll } from "../bytes.ts";
import type { Sink } from "../format.ts";
import { blocksOf, writeFully, writing } from "./io.ts";
import { createTemporary } from "./temporary.ts";

const MEMORY_BYTES = 1 << 22;

/** Bytes that must wait their turn: in memory while they are few, then in a file with no name. */
export class Spool {
  readonly #folder: string;
  #room: number;
  #held: Uint8Array[] = [];
  #file?: Deno.FsFile;

  /** The memory allowance is shared among `spools` spools. */
  constructor(folder: string | undefined, spools = 1) {
    this.#folder = folder ?? tmpdir();
    this.#room = MEMORY_BYTES / spools;
  }

  async write(bytes: Uint8Array): Promise<void> {
    this.#room -= bytes.length;
    if (this.#room >= 0) {
      this.#held.push(new Uint8Array(bytes));
      return;
    }
    await writing(`a temporary file in ${this.#folder}`, async () => {
      if (!this.#file) {
        const { path, file } = createTemporary(this.#folder);
        this.#file = file;
        Deno.removeSync(path);
      }
      await writeFully(this.#file, bytes);
    });
  }

  /** Writes everything to `sink`, and frees it. */
  async drainTo(sink: Sink): Promise<void> {
    await writeAll(sink, this.#held);
    if (this.#file) {
      for await (const block of blocksOf(this.#file)) await sink.write(block);
    }
    this.dispose();
  }

  dispose(): void {
    this.#file?.close();
    this.#file = undefined;
    this.#held = [];
  }
}
