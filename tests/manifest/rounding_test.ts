/** The fixtures were made by version 1.0 under `qemu-x86_64 -cpu Nehalem`. */
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { checkJobs, verifyPath } from "../../lib/launch/check.ts";
import { jobsOf } from "../../lib/manifest/jobs.ts";
import { readManifest } from "../../lib/manifest/read.ts";
import { sealOf } from "../../lib/manifest/seal.ts";
import { verifyFile } from "../../lib/manifest/verdict.ts";
import { run } from "../../mod.ts";
import { inFolder, SINE } from "../run/support.ts";

const FIXTURES = join(import.meta.dirname!, "fixtures");
const CASES = [
  { name: "counts.npy", parameter: ['"mean": 10.5', '"mean": 10.501'] },
  { name: "mackey_glass.npy", parameter: ['"tau": 30.0', '"tau": 30.1'] },
];

const sha256 = (path: string) => createHash("sha256").update(Deno.readFileSync(path)).digest("hex");
const faultOf = async (path: string) => (await verifyFile(path)).fault;

function editManifest(path: string, from: string, to: string) {
  const text = Deno.readTextFileSync(`${path}.manifest.json`);
  assert.ok(text.includes(from), from);
  Deno.writeTextFileSync(`${path}.manifest.json`, text.replaceAll(from, to));
}

/** Changes the last value of a float32 npy file, and its manifest's hash to match. */
function editValue(path: string, by: number) {
  const before = sha256(path);
  const bytes = Deno.readFileSync(path);
  new Float32Array(bytes.buffer, bytes.length - 4)[0] += by;
  Deno.writeFileSync(path, bytes);
  editManifest(path, before, sha256(path));
}

async function checked(file: string, ...overrides: string[]) {
  return (await Array.fromAsync(checkJobs(jobsOf({ file, overrides })))).at(-1)!;
}

for (const { name, parameter: [from, to] } of CASES) {
  for (const isSealed of [false, true]) {
    const title = `${name}, ${isSealed ? "with" : "without"} a seal,`;
    Deno.test(`${title} passes by rounding, and fails with any edit`, () =>
      inFolder(async (folder) => {
        const path = join(folder, name);
        const copied = async () => {
          cpSync(FIXTURES, folder, { recursive: true });
          const seal = `"seal": "${await sealOf(readManifest(path))}", "bytes"`;
          if (isSealed) editManifest(path, '"bytes"', seal);
          return path;
        };
        const { fault, remark } = await verifyFile(await copied());
        assert.equal(fault, undefined);
        assert.match(remark!, /^it differs as rounding makes it; field data, row \d/);
        assert.equal((await checked(`${path}.manifest.json`)).fault, undefined);
        assert.match((await checked(`${path}.manifest.json`, "seed=1")).fault!, /row 0/);

        editManifest(await copied(), '"seed": 0', '"seed": 1');
        assert.match((await faultOf(path))!, /row 0/);
        editManifest(await copied(), from, to);
        assert.match((await faultOf(path))!, /row 0/);
        editValue(await copied(), name === "counts.npy" ? 1 : 0.01);
        assert.match((await faultOf(path))!, /^field data, row/);
      }));
  }
}

Deno.test("a seal shows an edit of the config that is within the tolerance", () =>
  inFolder(async (folder) => {
    const [path] = await run(SINE, [`output=${folder}/x.npy`]);
    editManifest(path, '"std": 0.1\n', '"std": 0.100001\n');
    assert.match((await faultOf(path))!, /row 0/);
  }));

Deno.test("a portable file is made again as such, and held to the byte", () =>
  inFolder(async (folder) => {
    const output = `output=${folder}/x.npy`;
    const [path] = await run(SINE, [output, "device=portable"]);
    const made = sha256(path);
    assert.equal(JSON.parse(Deno.readTextFileSync(`${path}.manifest.json`)).device, "portable");
    assert.deepEqual(await verifyFile(path), { path, fault: undefined });
    assert.match((await checked(SINE, output)).remark!, /within the tolerance/);
    Deno.removeSync(path);
    await run(`${path}.manifest.json`, ["threads=1"]);
    assert.equal(sha256(path), made);
    editValue(path, 1e-6);
    assert.match((await faultOf(path))!, /row 63/);
  }));

Deno.test("a portable folder of parts verifies exactly, and is not resumed on another device", () =>
  inFolder(async (folder) => {
    const overrides = [`output=${folder}/x.npy`, "launcher.shards=2"];
    await run(SINE, [...overrides, "device=portable"]);
    assert.deepEqual(await Array.fromAsync(verifyPath(`${folder}/x.npy`)), [
      { path: `${folder}/x.npy`, fault: undefined, remark: "2 parts" },
    ]);
    assert.equal((await checked(SINE, ...overrides)).fault, undefined);
    await assert.rejects(run(SINE, overrides), /device="portable"/);
  }));
