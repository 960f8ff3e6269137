import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { LOCK_FILE } from "../../lib/formats/sink/lock.ts";
import { Staging } from "../../lib/run/staging.ts";
import { filesIn, inFolder } from "./support.ts";

function isLocked(folder: string) {
  if (!existsSync(join(folder, LOCK_FILE))) return false;
  using handle = Deno.openSync(join(folder, LOCK_FILE));
  return !handle.tryLockSync(true);
}

Deno.test("files get their names under one lock, which is then let go", () =>
  inFolder(async (folder) => {
    using staging = new Staging();
    for (const name of ["data", "manifest"]) await staging.addText(join(folder, name), name);
    const rename = Deno.renameSync;
    const locked: boolean[] = [];
    Deno.renameSync = (from, to) => {
      locked.push(isLocked(folder));
      rename(from, to);
    };
    try {
      staging.commit(folder);
    } finally {
      Deno.renameSync = rename;
    }
    assert.deepEqual([locked, isLocked(folder)], [[true, true], false]);
    assert.deepEqual(filesIn(folder), ["data", "manifest"]);
  }));

Deno.test("neither the user's lock on the folder nor a killed run's lock file holds a commit up", () =>
  inFolder(async (folder) => {
    using handle = Deno.openSync(folder);
    handle.lockSync(true);
    Deno.writeTextFileSync(join(folder, LOCK_FILE), "");
    using staging = new Staging();
    await staging.addText(join(folder, "data"), "text");
    staging.commit(folder);
    assert.deepEqual(filesIn(folder), ["data"]);
  }));

Deno.test("an abort removes the temporary files at once, and nothing is committed after it", () =>
  inFolder(async (folder) => {
    const controller = new AbortController();
    using staging = new Staging(controller.signal);
    await staging.addText(join(folder, "data"), "text");
    controller.abort();
    assert.deepEqual(filesIn(folder), []);
    assert.throws(() => staging.commit(folder), { name: "AbortError" });
  }));
