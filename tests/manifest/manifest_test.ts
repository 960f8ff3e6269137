import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import { FORMAT_NAMES } from "../../lib/formats/mod.ts";
import { checkJobs } from "../../lib/launch/check.ts";
import { jobsOf } from "../../lib/manifest/jobs.ts";
import { verifyFile } from "../../lib/manifest/verdict.ts";
import { run } from "../../mod.ts";
import { CONF, configIn, filesIn, inFolder, read, SINE } from "../run/support.ts";
import { numbers } from "../support.ts";

const PERIODIC = join(CONF, "periodic.yaml");
const sha256 = (bytes: Uint8Array) => createHash("sha256").update(bytes).digest("hex");
const manifestOf = (path: string) => Deno.readTextFileSync(`${path}.manifest.json`);

/** Changes a value of an npy file of `conf/sine.yaml`; with `cover`, its manifest's hash too. */
function tamper(path: string, row: number, change: (value: number) => number, cover = false) {
  const bytes = Deno.readFileSync(path);
  const before = sha256(bytes);
  const values = new Float32Array(bytes.buffer, 128);
  values[row * 256 + 3] = change(values[row * 256 + 3]);
  Deno.writeFileSync(path, bytes);
  if (cover) {
    Deno.writeTextFileSync(
      `${path}.manifest.json`,
      manifestOf(path).replace(before, sha256(bytes)),
    );
  }
}

Deno.test("a manifest describes its file, and holds nothing of the machine", () =>
  inFolder(async (folder) => {
    const overrides = [
      `output=${folder}/x.npy`,
      "+secret=${oc.env:PATH}",
      "+unset=${oc.env:NO_SUCH_VARIABLE}",
      "size=[3]",
    ];
    const [path] = await run(SINE, [...overrides, "threads=1"]);
    const text = manifestOf(path);
    const { format_version, sha256: hash, seed, fields: [{ shape, dtype, statistics }], config } =
      JSON.parse(text);
    assert.deepEqual([format_version, hash, seed, shape, dtype], [
      1,
      sha256(Deno.readFileSync(path)),
      0,
      [64, 256, 1],
      "float32",
    ]);
    assert.equal(statistics.max, Math.max(...numbers((await read(path)).data)));
    assert.deepEqual(Object.keys(config), ["generator", "batch_size", "seq_len", "seed", "format"]);
    assert.equal(manifestOf((await run(SINE, [`output=${folder}/elsewhere/x.npy`]))[0]), text);
    await run(SINE, [`output=${path}`, "manifest=false"]);
    assert.deepEqual(filesIn(folder).filter((name) => !name.includes("/")), ["x.npy"]);
  }));

Deno.test("a manifest makes its file again, byte for byte, wherever they are moved", () =>
  inFolder(async (folder) => {
    const odd = configIn(
      folder,
      `seq_len: 2
generator:
  _target_: SequenceTimeSeries
  generators:
    '../=a,"b"<': {_target_: sequence.Full, value: .nan}
    7: {_target_: sequence.RandTruncNormal, max_value: .inf}
    wide: {_target_: VanillaSequenceGenerator, data: "\${hya.np.array:[[0.1,0.2]]}"}
columns: {wide: '\\\${text}'}`,
    );
    const cases = [
      ...FORMAT_NAMES.map((
        format,
      ) => [PERIODIC, `x.${format}`, "seed=random", "start=2024-01-31", "freq=ME"]),
      [SINE, "x.npy", "until.count=3"],
      [SINE, "x.csv", "shard=1/3", "columns.data=y"],
      [odd, "x.npy"],
      [odd, "x.parquet"],
    ];
    for (const [i, [config, name, ...overrides]] of cases.entries()) {
      const paths = await run(config, [`output=${folder}/${i}/${name}`, ...overrides]);
      const moved = join(folder, `\${moved} ${i}`);
      Deno.renameSync(`${folder}/${i}`, moved);
      const all = () => filesIn(moved).map((file) => [file, Deno.readFileSync(join(moved, file))]);
      const before = all();
      const path = paths[0].replace(`${folder}/${i}`, moved);
      assert.deepEqual(await verifyFile(path), { path, fault: undefined });
      Deno.removeSync(path);
      await run(`${path}.manifest.json`);
      assert.deepEqual(all(), before);
    }
  }));

Deno.test("verify names the first field and row that differ", () =>
  inFolder(async (folder) => {
    const made = async () => (await run(SINE, [`output=${folder}/x.npy`]))[0];
    const path = await made();
    tamper(path, 40, (x) => x + 1);
    tamper(path, 17, (x) => x + 1);
    assert.match((await verifyFile(path)).fault!, /^field data, row 17: found/);
    tamper(await made(), 5, (x) => x * (1 + 2 ** -22));
    assert.match((await verifyFile(path)).fault!, /^field data, row 5: /);
    tamper(await made(), 9, (x) => x + 0.01, true);
    assert.match((await verifyFile(path)).fault!, /^field data, row 9: /);

    const [table] = await run(PERIODIC, [`output=${folder}/x.csv`]);
    const text = Deno.readTextFileSync(table);
    Deno.writeTextFileSync(table, text.replace(/^(3,10,[^,]*),.*$/m, "$1,99.0"));
    assert.match((await verifyFile(table)).fault!, /^field visits, row 3: found 99/);
    Deno.writeTextFileSync(table, text.replaceAll("\n", "\r\n"));
    assert.match((await verifyFile(table)).fault!, /other bytes have changed/);
  }));

Deno.test("verify names the field and row in a table that has lost its metadata", () =>
  inFolder(async (folder) => {
    const [path] = await run(PERIODIC, [`output=${folder}/x.parquet`]);
    const duck = await (await DuckDBInstance.create()).connect();
    const edited = "visits + (series = 3 AND step = 10)::INT::FLOAT AS visits";
    await duck.run(`COPY (SELECT * REPLACE (${edited}) FROM '${path}') TO '${folder}/y.parquet'`);
    duck.closeSync();
    Deno.renameSync(`${folder}/y.parquet`, path);
    assert.match((await verifyFile(path)).fault!, /^field visits, row 3: /);
  }));

Deno.test("a file from another CPU passes within the tolerance, and a false manifest does not", () =>
  inFolder(async (folder) => {
    const [path] = await run(SINE, [`output=${folder}/x.npy`]);
    const text = manifestOf(path);
    const edited = async (from: string | RegExp, to: string) => {
      Deno.writeTextFileSync(`${path}.manifest.json`, text.replace(from, to));
      return (await verifyFile(path)).fault!;
    };
    assert.match(await edited(/"sha256": "./, '"sha256": "x'), /SHA-256/);
    assert.match(await edited(/"seed": 0/g, '"seed": 1'), /row 0/);
    assert.match(await edited("float32", "float64"), /manifest lists data float64/);
    for (const key of ["seed", "rows", "bytes", "count", "min", "std"]) {
      const fault = await edited(new RegExp(`"${key}": [^,\\n]*`), `"${key}": 99`);
      assert.match(fault, new RegExp(`its manifest gives .*${key} as 99`));
    }
    assert.match(await edited('"format": "npy"', '"format": "csv"'), /format as csv/);
    await assert.rejects(edited('"format_version": 1', '"format_version": 2'), /later datagen/);
    Deno.writeTextFileSync(`${path}.manifest.json`, text);
    tamper(path, 9, (x) => x + 1e-6, true);
    const { fault, remark } = await verifyFile(path);
    assert.deepEqual([fault, /within the tolerance/.test(remark!)], [undefined, true]);
  }));

Deno.test("--check finds a stale file, however slight the change of config", () =>
  inFolder(async (folder) => {
    const output = `output=${folder}/x.npy`;
    const fault = async (...overrides: string[]) =>
      (await Array.fromAsync(checkJobs(jobsOf({ file: SINE, overrides: [output, ...overrides] }))))[
        0
      ].fault;
    assert.equal(await fault(), "it is missing");
    await run(SINE, [output]);
    assert.equal(await fault("threads=1", "+generator.sequences.1.mean=0.0"), undefined);
    assert.match((await fault("noise_std=0.100001"))!, /row 0/);
    assert.match((await fault("batch_size=65"))!, /row 64/);
    assert.match((await fault("seq_len=9"))!, /should hold data float32 \(9, 1\)/);
    assert.deepEqual(filesIn(folder), ["x.npy", "x.npy.manifest.json"]);
  }));

Deno.test("callbacks that were added to a manifest do not run", () =>
  inFolder(async (folder) => {
    const [path] = await run(SINE, [`output=${folder}/x.npy`]);
    const manifest = JSON.parse(manifestOf(path));
    const handler = { _target_: "datagen.SaveRecords", path: `${folder}/records.json` };
    manifest.config.callbacks = [{ event: "job_completed", handler }];
    Deno.writeTextFileSync(`${path}.manifest.json`, JSON.stringify(manifest));
    await run(`${path}.manifest.json`);
    assert.deepEqual(filesIn(folder), ["x.npy", "x.npy.manifest.json"]);
  }));

Deno.test("a file whose dates release 1 had wrong fails, and is pointed to the upgrade steps", async () => {
  const { fault } = await verifyFile(join(import.meta.dirname!, "fixtures/corrected/s.csv"));
  assert.match(fault!, /expected 2024-01-11T00:00:00\n {2}datagen 1\.0\.0 made it.*upgrading\.md/);
});
