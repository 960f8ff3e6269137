/** What the main thread and the watchdog both need in order to end the process on a signal. */
import { basename } from "node:path";

const SIGNALS = Deno.build.os === "windows" ? { SIGINT: 2 } : { SIGHUP: 1, SIGINT: 2, SIGTERM: 15 };
/** Linux lists a process's open files here. Elsewhere the next run sweeps up what is left. */
const OPEN_FILES = "/proc/self/fd";
const TEMPORARY = /^\.datagen-.*\.tmp$/;

/** Calls `end` with the shell's exit code for a signal that asks to end. Gives a way to stop. */
export function onSignal(end: (code: number) => void): () => void {
  const listeners = new Map<Deno.Signal, () => void>();
  for (const [name, number] of Object.entries(SIGNALS)) {
    // Under `nohup` a hangup is to be ignored, and then stderr is no terminal.
    if (name === "SIGHUP" && !Deno.stderr.isTerminal()) continue;
    listeners.set(name as Deno.Signal, () => end(128 + number));
  }
  for (const [name, listener] of listeners) Deno.addSignalListener(name, listener);
  return () => {
    for (const [name, listener] of listeners) Deno.removeSignalListener(name, listener);
  };
}

/** Nothing that fails here may keep the process from ending. */
function ignoringFailure(action: () => void): void {
  try {
    action();
  } catch {
    // It is gone already, or cannot be removed.
  }
}

function removeIfTemporary(descriptor: string): void {
  const path = Deno.readLinkSync(`${OPEN_FILES}/${descriptor}`);
  if (TEMPORARY.test(basename(path))) Deno.removeSync(path);
}

/** Removes `folders`, and the temporary files of this process, which are open until renamed. */
export function removeLeftovers(folders: Iterable<string> = []): void {
  ignoringFailure(() => {
    for (const { name } of Deno.readDirSync(OPEN_FILES)) {
      ignoringFailure(() => removeIfTemporary(name));
    }
  });
  for (const folder of folders) ignoringFailure(() => Deno.removeSync(folder, { recursive: true }));
}
