/** Keeps a thread that is busy with math able to hear signals, timers and its workers. */

/** Work that yields wherever it may be paused or dropped. */
export type Steps<Result> = Generator<void, Result>;

/** The milliseconds of work between pauses. A pause idles for about two. */
const PAUSE_EVERY = 250;

let lastPause = performance.now();

/**
 * Lets all waiting events in, if a pause is due. It takes a timer: after `setImmediate`, Deno may
 * leave a signal or a message waiting for thirty more turns.
 */
export async function pause(): Promise<void> {
  if (performance.now() - lastPause < PAUSE_EVERY) return;
  await new Promise((resolve) => setTimeout(resolve));
  lastPause = performance.now();
}

/** Does all the steps, with pauses between them. */
export async function paced<Result>(steps: Steps<Result>): Promise<Result> {
  for (let step = steps.next();; step = steps.next()) {
    if (step.done) return step.value;
    await pause();
  }
}
