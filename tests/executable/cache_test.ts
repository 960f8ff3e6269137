import assert from "node:assert/strict";
import { globSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { sandboxTest } from "../cli/build/sandbox.ts";
import { assertMainJob, copyInto, IS_LAUNCHER, MAIN_JOB } from "./built.ts";

sandboxTest("a first run that is killed while it unpacks does no harm", async (box) => {
  const datagen = copyInto(box);
  const cwd = box.folder("home");
  const drafts = () => globSync(".cache/datagen/*/unpack.*/datagen", { cwd });
  const first = new Deno.Command(datagen, { clearEnv: true, env: { HOME: cwd }, detached: true })
    .spawn();
  for (let waited = 0; !drafts().length && waited < 5000; waited++) await setTimeout(2);
  Deno.kill(-first.pid, "SIGKILL");
  await first.status;
  assert.equal(drafts().length, 1);
  await assertMainJob(box, await box.run(datagen, MAIN_JOB));
}, !IS_LAUNCHER);

sandboxTest("V8's code cache is filled, and damage to it or the runtime is mended", async (box) => {
  const datagen = copyInto(box);
  await box.run(datagen, MAIN_JOB);
  const folder = box.unpacked();
  const caches = globSync("cache/*/*_v2*", { cwd: folder }).map((name) => `${folder}/${name}`);
  assert.ok(caches.some((path) => Buffer.from(Deno.readFileSync(path)).includes("main.js")));

  for (const path of caches) Deno.writeTextFileSync(path, "damaged".repeat(1000));
  Deno.truncateSync(`${folder}/datagen`, 1000);
  await assertMainJob(box, await box.run(datagen, MAIN_JOB));
}, !IS_LAUNCHER);

sandboxTest("it runs with no HOME", async (box) => {
  const env = { TMPDIR: box.folder("tmp") };
  await assertMainJob(box, await box.run(copyInto(box), MAIN_JOB, { env }));
}, !IS_LAUNCHER);
