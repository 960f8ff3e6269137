import { type FileSink, openFile } from "../formats/mod.ts";
import { lockFolder } from "../formats/sink/lock.ts";

/** The files of one job. They get their names together, or are all removed. */
export class Staging implements Disposable {
  readonly #sinks: FileSink[] = [];
  readonly #discard = (): void => this[Symbol.dispose]();

  /** On `signal` they are removed at once, so that its sender may then end the process. */
  constructor(readonly signal?: AbortSignal) {
    signal?.addEventListener("abort", this.#discard);
  }

  async open(path: string, hash = false): Promise<FileSink> {
    const sink = await openFile(path, { hash });
    this.#sinks.push(sink);
    this.signal?.throwIfAborted();
    return sink;
  }

  async addText(path: string, text: string): Promise<void> {
    const sink = await this.open(path);
    await sink.write(new TextEncoder().encode(text));
    await sink.close();
  }

  /** A lock in `folder` keeps two runs from pairing one's data with the other's manifest. */
  commit(folder: string): void {
    this.signal?.throwIfAborted();
    using _lock = lockFolder(folder);
    for (const sink of this.#sinks) sink.rename();
  }

  [Symbol.dispose](): void {
    this.signal?.removeEventListener("abort", this.#discard);
    for (const sink of this.#sinks) sink.discard();
  }
}
