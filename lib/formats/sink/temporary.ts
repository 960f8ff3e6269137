/**
 * Hidden temporary files. Each is locked for as long as it is open, and the system drops the lock
 * however the process ends, so an unlocked one is litter.
 */
import { join } from "node:path";

const NAME = /^\.datagen-(.*)-[0-9a-f]{12}\.tmp$/;
/** Some network file systems keep locks to one host, so another host's file must also lie idle. */
const IDLE_MS = 24 * 60 * 60 * 1000;
/** A large folder is read less often, or writing thousands of files to it would take quadratic time. */
const ENTRIES_A_SWEEP = 32;

export interface Temporary {
  readonly path: string;
  readonly file: Deno.FsFile;
}

function host(): string {
  return Deno.hostname().replace(/[^\w.-]/g, "_");
}

/** The result of `action`, or undefined if it fails. */
export function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

export function createTemporary(folder: string): Temporary {
  while (true) {
    const path = join(folder, `.datagen-${host()}-${crypto.randomUUID().slice(-12)}.tmp`);
    const file = Deno.openSync(path, { read: true, write: true, createNew: true });
    attempt(() => file.lockSync(true));
    // Another run may have swept it up in the moment before it was locked.
    if (attempt(() => Deno.statSync(path))) return { path, file };
    file.close();
  }
}

/** The folder that was read last, and how many more sweeps of it that reading stands for. */
let last = { folder: "", spared: 0 };

/** Removes the temporary files that killed runs have left in `folder`. */
export function sweep(folder: string): void {
  if (folder === last.folder && last.spared > 0) {
    last.spared -= 1;
    return;
  }
  const entries = attempt(() => [...Deno.readDirSync(folder)]) ?? [];
  last = { folder, spared: Math.floor(entries.length / ENTRIES_A_SWEEP) };
  for (const { name, isFile } of entries) {
    const owner = NAME.exec(name)?.[1];
    const path = join(folder, name);
    if (owner === undefined || !isFile) continue;
    attempt(() => {
      using file = Deno.openSync(path, { read: true, write: true });
      // Undefined where the file system has no locks.
      const free = attempt(() => file.tryLockSync(true));
      const modified = file.statSync().mtime?.getTime() ?? Infinity;
      const idle = Date.now() - modified > IDLE_MS;
      const diedHere = free && owner === host();
      const abandoned = free !== false && idle;
      if (diedHere || abandoned) Deno.removeSync(path);
    });
  }
}
