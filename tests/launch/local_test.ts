import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import { FORMAT_NAMES } from "../../lib/formats/mod.ts";
import { concatRows } from "../../lib/tensor/rows.ts";
import { EventManager, InputError, run, type RunEvents, toNested } from "../../mod.ts";
import { datagen } from "../cli/support.ts";
import { CONF, configIn, filesIn, inFolder, read, SINE } from "../run/support.ts";
import { contents, damage, manifestIn, part, writtenBy } from "./support.ts";

const PERIODIC = join(CONF, "periodic.yaml");

/** Runs until `parts` parts are whole, and is stopped during the next. */
async function interrupted(parts: number, overrides: string[]) {
  const events = new EventManager<RunEvents>();
  const controller = new AbortController();
  events.addEventHandler("rows_written", () => parts-- === 0 && controller.abort());
  await assert.rejects(run(SINE, overrides, { events, signal: controller.signal }), /abort/);
}

Deno.test("the parts in order are the rows of the whole run, in every format", () =>
  inFolder(async (folder) => {
    for (const format of FORMAT_NAMES) {
      const [whole] = await run(SINE, [`output=${folder}/whole.${format}`, "seq_len=5"]);
      const output = join(folder, `parts.${format}`);
      const paths = await run(SINE, [`output=${output}`, "seq_len=5", "launcher.shards=3"]);
      const names = [0, 1, 2].map((i) => part(i, 3, format));
      assert.deepEqual(paths, names.map((name) => join(output, name)));
      const manifest = format === "parquet" ? ".manifest.parquet" : ".manifest.json";
      assert.deepEqual(filesIn(output), [manifest, ...names]);
      const parts = await Array.fromAsync(paths, read);
      const joined = concatRows(parts.map(({ data }) => data));
      assert.deepEqual(toNested(joined), toNested((await read(whole)).data));
    }
  }));

Deno.test("DuckDB finds the whole run's table in the folder", () =>
  inFolder(async (folder) => {
    await run(PERIODIC, [`output=${folder}/whole.parquet`]);
    await run(PERIODIC, [`output=${folder}/parts`, "format=parquet", "launcher.shards=3"]);
    const database = await DuckDBInstance.create(":memory:", {
      autoinstall_known_extensions: "false",
    });
    const connection = await database.connect();
    const rows = async (files: string) =>
      (await connection.runAndReadAll(`FROM '${folder}/${files}'`)).getRows();
    const expected = await rows("whole.parquet");
    assert.equal(expected.length, 8 * 96);
    assert.deepEqual(await rows("parts/*.parquet"), expected);
    connection.closeSync();
    database.closeSync();
  }));

Deno.test("the manifest describes the whole run, and holds nothing of the machine", () =>
  inFolder(async (folder) => {
    const [whole] = await run(SINE, [`output=${folder}/x.npy`]);
    await run(SINE, [`output=${folder}/a.npy`, "launcher.shards=3"]);
    const single = JSON.parse(Deno.readTextFileSync(`${whole}.manifest.json`));
    const { format_version, rows, config, fields, parts } = manifestIn(`${folder}/a.npy`);
    assert.deepEqual([format_version, rows, config], [1, 64, single.config]);
    assert.deepEqual(
      parts.map((each: Record<string, number>) => [each.first_row, each.rows]),
      [[0, 21], [21, 21], [42, 22]],
    );
    for (const [key, value] of Object.entries<number>(single.fields[0].statistics)) {
      assert.ok(Math.abs(fields[0].statistics[key] - value) < 1e-6, key);
    }
    const elsewhere = [`output=${folder}/far/b.npy`, "threads=1", "launcher.partition=x"];
    await run(SINE, [...elsewhere, "launcher.shards=3", "launcher=local"]);
    assert.deepEqual(contents(`${folder}/far/b.npy`), contents(`${folder}/a.npy`));
  }));

Deno.test("running again makes only the missing and damaged parts", () =>
  inFolder(async (folder) => {
    const again = () => run(SINE, [`output=${folder}`, "format=parquet", "launcher.shards=5"]);
    Deno.writeTextFileSync(join(folder, "_notes.txt"), "mine");
    const paths = await again();
    const before = contents(folder);
    assert.deepEqual(await writtenBy(folder, again), []);
    Deno.removeSync(paths[0]);
    damage(paths[2]);
    Deno.truncateSync(paths[3], 10);
    assert.deepEqual(await writtenBy(folder, again), [0, 2, 3].map((i) => part(i, 5)));
    assert.deepEqual(contents(folder), before);
  }));

Deno.test("a run that was stopped goes on from its whole parts, with the seed that it drew", () =>
  inFolder(async (folder) => {
    const output = join(folder, "x.npy");
    const shards = "launcher.shards=4";
    const overrides = [`output=${output}`, shards, "seed=random"];
    await interrupted(0, overrides);
    assert.equal(existsSync(output), false);
    await interrupted(2, overrides);
    assert.equal(existsSync(join(output, ".manifest.json")), false);
    damage(join(output, part(0, 4, "npy")));
    assert.deepEqual(
      await writtenBy(output, () => run(SINE, overrides)),
      [0, 2, 3].map((i) => part(i, 4, "npy")),
    );
    const [, seed] = /"seed": (\d+)/.exec(Deno.readTextFileSync(`${output}/.manifest.json`))!;
    await run(SINE, [`output=${folder}/y.npy`, shards, `seed=${seed}`]);
    assert.deepEqual(contents(output), contents(`${folder}/y.npy`));
  }));

Deno.test("a folder or its manifest makes its parts again, wherever it is moved", () =>
  inFolder(async (folder) => {
    const [input] = await run(PERIODIC, [`output=${folder}/0/input.npz`]);
    const load = configIn(folder, `generator: {_target_: datagen.Load, path: ${input}}`);
    await run(load, [`output=${folder}/0/loaded.csv`, "launcher.shards=2"]);
    await run(PERIODIC, [`output=${folder}/0/fields.npy`, "launcher.shards=2"]);
    const moved = join(folder, "${moved}");
    Deno.renameSync(`${folder}/0`, moved);
    const before = contents(moved);
    Deno.removeSync(join(moved, "loaded.csv", part(1, 2, "csv")));
    Deno.removeSync(join(moved, "fields.npy", part(0, 2, "visits.npy")));
    await run(join(moved, "loaded.csv"));
    assert.equal((await run(join(moved, "fields.npy/.manifest.json"))).length, 4);
    assert.deepEqual(contents(moved), before);

    await run(PERIODIC, [`output=${folder}/other.npz`, "seed=1"]);
    Deno.renameSync(`${folder}/other.npz`, join(moved, "input.npz"));
    await assert.rejects(run(join(moved, "loaded.csv")), /with another input file/);
  }));

Deno.test("a folder of other data is refused, and left as it is", () =>
  inFolder(async (folder) => {
    const refused = async (name: string, reason: RegExp, ...overrides: string[]) => {
      const before = contents(folder);
      await assert.rejects(
        run(SINE, [`output=${folder}/${name}`, "launcher.shards=3", ...overrides]),
        (error: Error) => error instanceof InputError && reason.test(error.message),
      );
      assert.deepEqual(contents(folder), before);
    };
    await run(SINE, [`output=${folder}/done.npy`, "launcher.shards=3"]);
    await interrupted(1, [`output=${folder}/begun.npy`, "launcher.shards=3"]);
    for (const name of ["done.npy", "begun.npy"]) {
      await refused(name, /a run with seed=0/, "seed=1");
      await refused(name, /a run with launcher.shards=3/, "launcher.shards=4");
      await refused(name, /another value of generator/, "noise_std=0.2");
      await refused(name, /a run with no num_batches/, "num_batches=2");
      await refused(name, /a run with format="npy"/, "format=csv");
    }
    Deno.removeSync(`${folder}/done.npy/.manifest.json`);
    await refused("done.npy", /holds part-00000-of-00003.npy, and no manifest/);
    await run(SINE, [`output=${folder}/theirs.npy/file.npy`]);
    await refused("theirs.npy", /holds file.npy/);
    await refused("theirs.npy/file.npy", /is a file/);
  }));

Deno.test("each job of a sweep has its own folder, and two may not share one", () =>
  inFolder(async (folder) => {
    const sweep = (output: string) =>
      run(SINE, [`output=${folder}/${output}`, "launcher.shards=null,2,3"], { multirun: true });
    await assert.rejects(sweep("x.npy"), /jobs 0 .* and 1 .* would both write/);
    assert.deepEqual(filesIn(folder), []);
    assert.deepEqual((await sweep("${hydra:job.num}.npy")).map((x) => x.slice(folder.length + 1)), [
      "0.npy",
      ...[0, 1].map((i) => `1.npy/${part(i, 2, "npy")}`),
      ...[0, 1, 2].map((i) => `2.npy/${part(i, 3, "npy")}`),
    ]);
  }));

Deno.test("a config's name is not taken for a folder of parts that has it too", () =>
  inFolder(async (folder) => {
    const args = ["run", "sine", "--config-dir", CONF, "output=sine", "format=npy"];
    assert.equal((await datagen(folder, ...args, "launcher.shards=2")).code, 0);
    const { stderr } = await datagen(folder, ...args, "launcher.shards=2", "noise_std=1.0");
    assert.match(stderr, /another value of generator/);
  }));
