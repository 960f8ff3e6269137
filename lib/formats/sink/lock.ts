/** The lock under which a folder's files get their names. */
import { join } from "node:path";
import { attempt } from "./temporary.ts";

/** The folder itself is the user's to lock, as `flock DIR datagen ...` does. */
export const LOCK_FILE = ".datagen.lock";
/** It is held for a few renames. A holder that takes this long has been suspended. */
const PATIENCE_MS = 10_000;
const RETRY_MS = 2;

function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** Undefined where there is no lock to be had. Each file is then still whole. */
export function lockFolder(folder: string): Disposable | undefined {
  const path = join(folder, LOCK_FILE);
  const deadline = performance.now() + PATIENCE_MS;
  while (performance.now() < deadline) {
    const file = attempt(() => Deno.openSync(path, { write: true, create: true }));
    if (!file) return undefined;
    // A file system without locks throws, and the file is then only there to be removed.
    const isOurs = attempt(() => file.tryLockSync(true)) ?? true;
    // The last holder may have removed the file since it was opened here.
    if (isOurs && attempt(() => Deno.statSync(path).ino === file.statSync().ino)) {
      return {
        [Symbol.dispose](): void {
          attempt(() => Deno.removeSync(path));
          file.close();
        },
      };
    }
    file.close();
    sleep(RETRY_MS);
  }
}
