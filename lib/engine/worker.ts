/** A worker's end of the pool, and the messages that it exchanges. */
import { DatagenError, type ErrorDetails, InputError, messageOf } from "../errors.ts";
import { Arena } from "./arena.ts";
import type { Steps } from "./steps.ts";

/** Does items on one thread. A result may point into the arena that came with its item. */
export interface Producer<Item, Result> {
  make(item: Item, arena: Arena): Steps<Result>;
  close(): void;
}

/** `stop` is shared memory, because a busy worker reads no message. */
export type Request<Setup, Item> =
  | { setup: Setup; stop: Int32Array }
  | { item: Item; slot: number }
  | "close";
export type Failure = { failed: string; input: boolean; details?: ErrorDetails };
export type Reply<Result> = "ready" | "dropped" | "closed" | { result: Result } | Failure;

function failureOf(error: unknown): Failure {
  if (!(error instanceof DatagenError)) return { failed: messageOf(error), input: false };
  const details = { ...error.details, cause: undefined };
  return { failed: error.reason, input: error instanceof InputError, details };
}

/** The body of a worker. */
export function serve<Setup, Item, Result>(
  open: (setup: Setup) => Promise<Producer<Item, Result>>,
): void {
  const port = globalThis as unknown as Worker;
  const arenas: Arena[] = [];
  let opening: Promise<Producer<Item, Result>>;
  let stop: Int32Array;
  const answer = async (request: Request<Setup, Item>): Promise<Reply<Result>> => {
    if (request === "close") {
      // A producer that failed to open has been reported, and holds nothing.
      await opening.then((producer) => producer.close(), () => {});
      return "closed";
    }
    if ("setup" in request) {
      stop = request.stop;
      opening = open(request.setup);
      await opening;
      return "ready";
    }
    const producer = await opening;
    arenas[request.slot] ??= new Arena();
    const arena = arenas[request.slot];
    arena.reset();
    const steps = producer.make(request.item, arena);
    while (!Atomics.load(stop, 0)) {
      const step = steps.next();
      if (step.done) return { result: step.value };
    }
    return "dropped";
  };
  port.onmessage = async ({ data }) => port.postMessage(await answer(data).catch(failureOf));
}
