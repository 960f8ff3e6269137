import { InputError, RunError } from "../errors.ts";
import type { Failure, Reply } from "./worker.ts";

/** An item that has been given out. It is done once it has an outcome. */
export interface Ticket<Result> {
  outcome?: { result: Result } | { error: unknown };
  release(): void;
}

/** This thread's end of one worker. */
export class Lane<Setup, Item, Result> {
  /** Its free arenas: none until it is ready. */
  readonly free: number[] = [];
  ready = false;
  crash?: Error;
  readonly #stop: Int32Array = new Int32Array(new SharedArrayBuffer(4));
  readonly #waiting: Ticket<Result>[] = [];
  readonly #ended: PromiseWithResolvers<void> = Promise.withResolvers();

  constructor(private readonly worker: Worker, setup: Setup, depth: number, wake: () => void) {
    worker.onmessage = ({ data }: MessageEvent<Reply<Result>>) => {
      if (data === "ready") {
        this.ready = true;
        this.free.push(...Array(depth).keys());
      } else if (data === "closed") this.#ended.resolve();
      else if (data === "dropped") this.#waiting.shift();
      else if ("result" in data) this.#waiting.shift()!.outcome = data;
      else this.#fail(data);
      wake();
    };
    worker.onerror = (event) => {
      event.preventDefault();
      this.crash = new RunError(`a worker thread crashed: ${event.message}`);
      this.#ended.resolve();
      wake();
    };
    worker.postMessage({ setup, stop: this.#stop });
  }

  give(item: Item): Ticket<Result> {
    const slot = this.free.pop()!;
    const ticket = { release: () => void this.free.push(slot) };
    this.#waiting.push(ticket);
    this.worker.postMessage({ item, slot });
    return ticket;
  }

  /** Waits out its step, because ending a thread inside native code can take the process down. */
  async close(): Promise<void> {
    Atomics.store(this.#stop, 0, 1);
    this.worker.postMessage("close");
    await this.#ended.promise;
    this.worker.terminate();
  }

  /** An item's failure waits its turn, so that a run fails at the same row on any threads. */
  #fail({ failed, input, details }: Failure): void {
    const error = new (input ? InputError : RunError)(failed, details);
    const ticket = this.#waiting.shift();
    if (ticket) ticket.outcome = { error };
    else this.crash = error;
  }
}
