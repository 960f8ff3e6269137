/** The writers of a plan's files, or of its stdout. */
import { type Encoded, type FileSink, openStdout, type Writer } from "../formats/mod.ts";
import { type Plan, STDOUT } from "../plan/plan.ts";
import type { Monitor } from "./monitor.ts";
import type { Staging } from "./staging.ts";

export interface OutputOptions {
  readonly staging: Staging;
  /** Whether to take the SHA-256 and the statistics. */
  readonly measure: boolean;
  /** Where a file really goes. It is asked only once the first rows have been made. */
  readonly place?: (path: string) => string;
  readonly monitor?: Monitor;
}

export class Outputs implements Disposable {
  /** There are none where the job writes to stdout. */
  readonly files: { readonly path: string; readonly sink: FileSink }[] = [];
  readonly #writers: Writer[] = [];

  get isOpen(): boolean {
    return this.#writers.length > 0;
  }

  /** Gives the plan's warnings too, so that a job that fails before this has only its error. */
  async open(plan: Plan, options: OutputOptions): Promise<void> {
    const { staging, measure, place = (path) => path, monitor } = options;
    for (const warning of plan.warnings) monitor?.warn(warning);
    for (const { path: planned, spec } of plan.files) {
      const path = place(planned);
      const sink = path === STDOUT ? undefined : await staging.open(path, measure && !spec.piped);
      if (sink) this.files.push({ path, sink });
      this.#writers.push(await plan.format.writer(spec, sink ?? openStdout()));
    }
  }

  /** `encoded` has an entry for each of the plan's files. */
  async write(encoded: readonly Encoded[]): Promise<void> {
    for (const [i, writer] of this.#writers.entries()) await writer.write(encoded[i]);
  }

  async finish(): Promise<void> {
    for (const writer of this.#writers) await writer.finish();
  }

  [Symbol.dispose](): void {
    for (const writer of this.#writers) writer.dispose?.();
  }
}
