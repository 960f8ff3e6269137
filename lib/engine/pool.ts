/**
 * Works through items on this thread and on workers, and gives their results in order. Each thread has a few
 * arenas, and takes an item only when one is free, so a slow consumer holds all of them back.
 */
import { Arena } from "./arena.ts";
import { Lane, type Ticket } from "./lane.ts";
import { paced } from "./steps.ts";
import type { Producer } from "./worker.ts";

export interface PoolOptions<Setup, Item, Result> {
  /** What each thread opens its producer from. */
  readonly setup: Setup;
  open(setup: Setup): Promise<Producer<Item, Result>>;
  /** Starts a worker that calls `serve(open)`. */
  spawn(): Worker;
  /** The most threads to use, this one included. */
  readonly threads: number;
  /** How many items there are, or Infinity. */
  readonly count: number;
  /** Arenas for each thread. */
  readonly depth: number;
}

/** A worker takes about this many milliseconds to start, so it needs that much work to pay. */
const START_COST = 100;
/** The milliseconds that an item is taken to need until one has been timed. */
const QUICKEST_ITEM = 1;
/** Each worker costs memory, so the threads start at this many, and double while they fall behind. */
const FIRST_THREADS = 4;
/** They have fallen behind once this thread has done so many items with all of them at work. */
const PATIENCE = 16;

/** The results of `items`, in order. Each is valid until the next is asked for. */
export async function* inOrder<Setup, Item, Result>(
  items: Iterator<Item> | AsyncIterator<Item>,
  { setup, open, spawn, threads, count, depth }: PoolOptions<Setup, Item, Result>,
): AsyncGenerator<Result> {
  const arenas = Array.from({ length: depth }, () => new Arena());
  let producer: Producer<Item, Result> | undefined;
  const lanes: Lane<Setup, Item, Result>[] = [];
  const queue: Ticket<Result>[] = [];
  let wake = (): void => {};
  let given = 0;
  let next = await items.next();
  let threadLimit = FIRST_THREADS;
  let itemsBehind = 0;
  const take = async (): Promise<Item> => {
    const item = next.value as Item;
    next = await items.next();
    given += 1;
    return item;
  };

  /** Called when an item fell to this thread, which a consumer slower than the workers never causes. */
  function addLanes(itemTime: number): void {
    const allWorkersBusy = lanes.length + 1 === threadLimit && lanes.every((lane) => lane.ready);
    if (allWorkersBusy) itemsBehind += 1;
    if (itemsBehind === PATIENCE) {
      threadLimit *= 2;
      itemsBehind = 0;
    }
    const left = count - given;
    const worthwhile = Math.min(left, left * itemTime / START_COST);
    while (lanes.length + 1 < Math.min(threads, threadLimit, worthwhile)) {
      lanes.push(new Lane(spawn(), setup, depth, () => wake()));
    }
  }

  async function runHere(): Promise<Ticket<Result>> {
    const arena = arenas.pop()!;
    const release = (): void => void arenas.push(arena);
    const item = await take();
    const began = performance.now();
    try {
      arena.reset();
      const result = await paced(producer!.make(item, arena));
      addLanes(performance.now() - began);
      return { outcome: { result }, release };
    } catch (error) {
      return { outcome: { error }, release };
    }
  }

  try {
    // Of very many items even the quickest are worth workers, which then start beside this thread.
    if (count < Infinity) addLanes(QUICKEST_ITEM);
    producer = await open(setup);
    while (queue.length || !next.done) {
      for (const lane of lanes) {
        if (lane.crash) throw lane.crash;
        while (lane.free.length && !next.done) queue.push(lane.give(await take()));
      }
      const outcome = queue[0]?.outcome;
      if (outcome) {
        if ("error" in outcome) throw outcome.error;
        yield outcome.result;
        queue.shift()!.release();
      } else if (arenas.length && !next.done) {
        queue.push(await runHere());
        // As a rule this lets in the workers' replies, and it costs less than a pause.
        await new Promise((resolve) => setImmediate(resolve));
      } else {
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
      }
    }
  } finally {
    producer?.close();
    await Promise.all(lanes.map((lane) => lane.close()));
  }
}
