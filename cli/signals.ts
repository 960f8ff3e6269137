/**
 * Ends the process when the user or the system asks. A listener runs only when the main thread is
 * free, so there is none until there is something to clean up: the signal itself then ends the
 * process. From there on a watchdog thread stands behind the listener.
 */
import { setGuard } from "../lib/run/guard.ts";
import { abandon } from "./exit.ts";
import { onSignal, removeLeftovers } from "./watchdog/ending.ts";

/** The watchdog takes 30 ms to start, so a run that is over within this many does without it. */
const SHORT_RUN = 300;

const controller = new AbortController();
let isListening = false;
let watchdog: { readonly thread: Worker; readonly ready: Promise<unknown> } | undefined;

function listen(): void {
  if (isListening) return;
  isListening = true;
  onSignal((code) => {
    controller.abort();
    removeLeftovers();
    abandon(code);
  });
}

async function watch(): Promise<void> {
  if (!watchdog) {
    const thread = new Worker(new URL("./watchdog/thread.ts", import.meta.url), { type: "module" });
    const ready = new Promise((resolve) => thread.addEventListener("message", resolve));
    watchdog = { thread, ready };
  }
  await watchdog.ready;
  listen();
}

/** Makes the signals end the process, even where it was started with them ignored. */
export async function endOnSignals(): Promise<void> {
  // The system drops the signals for which a container's first process has no listener.
  if (Deno.pid === 1) return await watch();
  const stopListening = onSignal(abandon);
  stopListening();
}

/** As `interruption`, for one job that leaves nothing to clean up before it opens its files. */
export function interruptionOfFiles(): AbortSignal {
  const began = performance.now();
  setGuard(controller.signal, {
    async beforeFiles(longRows) {
      const timeLeft = began + SHORT_RUN - performance.now();
      if (longRows || timeLeft <= 0) return await watch();
      listen();
      setTimeout(watch, timeLeft);
    },
    addScratch: (folder) => watchdog?.thread.postMessage(folder),
  });
  return controller.signal;
}

/**
 * A signal that aborts when the process is asked to end. Its listeners must clean up before they
 * return: the process then exits with the shell's code for that signal.
 */
export async function interruption(): Promise<AbortSignal> {
  await watch();
  return interruptionOfFiles();
}

/** From now on the process ends only once the listeners are done, however long that takes. */
export function waitForListeners(): void {
  watchdog?.thread.terminate();
}
