/**
 * Runs tasks on this thread and on workers, and gives their results in order. Each thread has a few
 * arenas, and takes a task only when one is free, so a slow consumer holds all of them back.
 */
import { DatagenError, type ErrorDetails, InputError, messageOf, RunError } from "../errors.ts";
import { Arena } from "./arena.ts";
import { paced, type Steps } from "./steps.ts";

/** Does tasks on one thread. A result may point into the arena that came with its task. */
export interface Producer<Task, Result> {
  make(task: Task, arena: Arena): Steps<Result>;
  close(): void;
}

export interface PoolOptions<Setup, Task, Result> {
  /** What each thread opens its producer from. */
  readonly setup: Setup;
  open(setup: Setup): Promise<Producer<Task, Result>>;
  /** Starts a worker that calls `serve(open)`. */
  spawn(): Worker;
  /** The most threads to use, this one included. */
  readonly threads: number;
  /** How many tasks there are, or Infinity. */
  readonly count: number;
  /** Arenas for each thread. */
  readonly depth: number;
}

/** `stop` is shared memory, because a busy worker reads no message. */
type Request<Setup, Task> =
  | { setup: Setup; stop: Int32Array }
  | { task: Task; slot: number }
  | "close";
type Failure = { failed: string; input: boolean; details?: ErrorDetails };
type Reply<Result> = "ready" | "dropped" | "closed" | { result: Result } | Failure;

/** A worker takes about this many milliseconds to start, so it needs that much work to pay. */
const START_COST = 100;
/** The milliseconds that a task is taken to need until one has been timed. */
const QUICKEST_TASK = 1;
/** Each worker costs memory, so the threads start at this many, and double while they fall behind. */
const FIRST_THREADS = 4;
/** They have fallen behind once this thread has done so many tasks with all of them at work. */
const PATIENCE = 16;

function failureOf(error: unknown): Failure {
  if (!(error instanceof DatagenError)) return { failed: messageOf(error), input: false };
  const details = { ...error.details, cause: undefined };
  return { failed: error.reason, input: error instanceof InputError, details };
}

/** The body of a worker. */
export function serve<Setup, Task, Result>(open: PoolOptions<Setup, Task, Result>["open"]): void {
  const port = globalThis as unknown as Worker;
  const arenas: Arena[] = [];
  let producer: Promise<Producer<Task, Result>>;
  let stop: Int32Array;
  const answer = async (request: Request<Setup, Task>): Promise<Reply<Result>> => {
    if (request === "close") {
      return await producer.then((x) => x.close(), () => {}).then(() => "closed");
    }
    if ("setup" in request) {
      stop = request.stop;
      return await (producer = open(request.setup)).then(() => "ready");
    }
    const opened = await producer;
    const arena = arenas[request.slot] ??= new Arena();
    arena.reset();
    const steps = opened.make(request.task, arena);
    while (!Atomics.load(stop, 0)) {
      const step = steps.next();
      if (step.done) return { result: step.value };
    }
    return "dropped";
  };
  port.onmessage = async ({ data }) => port.postMessage(await answer(data).catch(failureOf));
}

/** A task that has been given out. It is done once it has an outcome. */
interface Ticket<Result> {
  outcome?: { result: Result } | { error: unknown };
  release(): void;
}

/** This thread's end of one worker. */
class Lane<Setup, Task, Result> {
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

  give(task: Task): Ticket<Result> {
    const slot = this.free.pop()!;
    const ticket = { release: () => void this.free.push(slot) };
    this.#waiting.push(ticket);
    this.worker.postMessage({ task, slot });
    return ticket;
  }

  /** Waits out its step, because ending a thread inside native code can take the process down. */
  async close(): Promise<void> {
    Atomics.store(this.#stop, 0, 1);
    this.worker.postMessage("close");
    await this.#ended.promise;
    this.worker.terminate();
  }

  /** A task's failure waits its turn, so that a run fails at the same row on any threads. */
  #fail({ failed, input, details }: Failure): void {
    const error = new (input ? InputError : RunError)(failed, details);
    const ticket = this.#waiting.shift();
    if (ticket) ticket.outcome = { error };
    else this.crash = error;
  }
}

/** The results of `tasks`, in order. Each is valid until the next is asked for. */
export async function* inOrder<Setup, Task, Result>(
  tasks: Iterator<Task>,
  { setup, open, spawn, threads, count, depth }: PoolOptions<Setup, Task, Result>,
): AsyncGenerator<Result> {
  const arenas = Array.from({ length: depth }, () => new Arena());
  let producer: Producer<Task, Result> | undefined;
  const lanes: Lane<Setup, Task, Result>[] = [];
  const queue: Ticket<Result>[] = [];
  let wake = (): void => {};
  let given = 0;
  let next = tasks.next();
  let allowed = FIRST_THREADS;
  let behind = 0;
  const take = (): Task => {
    const task = next.value as Task;
    [next, given] = [tasks.next(), given + 1];
    return task;
  };

  /** Called when a task fell to this thread, which a consumer slower than the workers never causes. */
  function addLanes(taskTime: number): void {
    const atWork = lanes.length + 1 === allowed && lanes.every((lane) => lane.ready);
    if (atWork && ++behind === PATIENCE) [allowed, behind] = [2 * allowed, 0];
    const left = count - given;
    const worthwhile = Math.min(left, left * taskTime / START_COST);
    while (lanes.length + 1 < Math.min(threads, allowed, worthwhile)) {
      lanes.push(new Lane(spawn(), setup, depth, () => wake()));
    }
  }

  async function runHere(): Promise<Ticket<Result>> {
    const arena = arenas.pop()!;
    const release = (): void => void arenas.push(arena);
    const task = take();
    const began = performance.now();
    try {
      arena.reset();
      const result = await paced(producer!.make(task, arena));
      addLanes(performance.now() - began);
      return { outcome: { result }, release };
    } catch (error) {
      return { outcome: { error }, release };
    }
  }

  try {
    // Of very many tasks even the quickest are worth workers, which then start beside this thread.
    if (count < Infinity) addLanes(QUICKEST_TASK);
    producer = await open(setup);
    while (queue.length || !next.done) {
      for (const lane of lanes) {
        if (lane.crash) throw lane.crash;
        while (lane.free.length && !next.done) queue.push(lane.give(take()));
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
      } else await new Promise<void>((resolve) => wake = resolve);
    }
  } finally {
    producer?.close();
    await Promise.all(lanes.map((lane) => lane.close()));
  }
}
