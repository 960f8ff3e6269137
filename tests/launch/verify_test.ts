import assert from "node:assert/strict";
import { basename, join } from "node:path";
import { checkJobs, verifyPath } from "../../lib/launch/check.ts";
import { jobsOf } from "../../lib/manifest/jobs.ts";
import type { Verdict } from "../../lib/manifest/verdict.ts";
import { run } from "../../mod.ts";
import { datagen } from "../cli/support.ts";
import { inFolder, SINE } from "../run/support.ts";
import { contents, damage, manifestIn, part } from "./support.ts";

async function faults(verdicts: AsyncIterable<Verdict>) {
  const all = await Array.fromAsync(verdicts);
  assert.ok(all.length > 0);
  return all.filter(({ fault }) => fault).map(({ path, fault }) => `${basename(path)}: ${fault}`)
    .join("\n");
}

Deno.test("verify names each part that is damaged, missing or not the folder's own", () =>
  inFolder(async (folder) => {
    const output = join(folder, "x.npy");
    const paths = await run(SINE, [`output=${output}`, "launcher.shards=4"]);
    for (const path of [output, `${output}/`, `${output}/.manifest.json`, paths[1]]) {
      assert.equal(await faults(verifyPath(path)), "");
    }
    damage(paths[1]);
    Deno.renameSync(paths[3], join(output, "extra.npy"));
    const { code, stderr } = await datagen(output, "verify", ".");
    assert.equal(code, 1);
    assert.deepEqual(stderr.replace(/found .*/, "...").trim().split("\n"), [
      `${part(1, 4, "npy")}: mismatch: field data, row 7: ...`,
      `${part(3, 4, "npy")}: mismatch: it is missing`,
      "extra.npy: mismatch: it is not one of the parts",
      ".: mismatch: 2 of 4 parts are missing or damaged",
    ]);
    assert.equal(await faults(verifyPath(paths[0])), "");
    assert.match(await faults(verifyPath(paths[1])), /row 7/);
  }));

Deno.test("a false manifest does not pass", () =>
  inFolder(async (folder) => {
    const paths = await run(SINE, [`output=${folder}`, "format=npy", "launcher.shards=2"]);
    const path = join(folder, ".manifest.json");
    const text = Deno.readTextFileSync(path);
    const { parts: [first, second] } = manifestIn(folder);
    const edited = (from: string | RegExp, to: string) => {
      Deno.writeTextFileSync(path, text.replace(from, to));
      return faults(verifyPath(folder));
    };
    assert.match(await edited('"first_row": 32', '"first_row": 0'), /00001.*misstates/);
    assert.match(await edited('"rows": 64', '"rows": 65'), /gives rows as 65, not 64/);
    assert.match(await edited('"seed": 0', '"seed": 1'), /gives seed as 1, not 0/);
    assert.match(await edited("float32", "float64"), /lists data float64/);
    assert.match(await edited(first.sha256, "0"), /00000.*SHA-256/);
    assert.match(await edited(first.file, "part-x.npy"), /not in the manifest\npart-x.npy/);
    await assert.rejects(edited(first.file, "../x.npy"), /parts\[0\].file: expected the name/);
    await assert.rejects(edited('"format_version": 1', '"format_version": 2'), /later datagen/);
    Deno.copyFileSync(paths[1], paths[0]);
    assert.match(await edited(first.sha256, second.sha256), /00000.*row 0/);
    Deno.removeSync(path);
    await assert.rejects(faults(verifyPath(folder)), /the folder has no manifest/);
  }));

Deno.test("--check holds a folder against the config, and writes nothing", () =>
  inFolder(async (folder) => {
    const usual = [`output=${folder}/x.csv`, "seq_len=4", "launcher.shards=2"];
    const check = (...overrides: string[]) =>
      faults(checkJobs(jobsOf({ file: SINE, overrides: [...usual, ...overrides] })));
    assert.equal(await check(), "x.csv: it is missing");
    const paths = await run(SINE, usual);
    const before = contents(folder);
    assert.equal(await check("launcher=slurm", "device=cuda"), "");
    assert.equal(await check("seed=1"), "x.csv: it was made with seed=0");
    assert.equal(await check("launcher.shards=3"), "x.csv: it was made with launcher.shards=2");
    assert.deepEqual(contents(folder), before);
    Deno.removeSync(paths[1]);
    assert.match(await check(), /^part-00001-of-00002.csv: it is missing/);
  }));
