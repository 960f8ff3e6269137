import assert from "node:assert/strict";
import { basename, join } from "node:path";
import { progressLine } from "../../cli/run/progress.ts";
import { EVENTS } from "../../lib/plan/keys/events.ts";
import { createRegistry, EventManager, run, type RunEvents, type RunState } from "../../mod.ts";
import { datagen } from "../cli/support.ts";
import { CONF, configIn, filesIn, inFolder, read, SINE } from "../run/support.ts";
import { numbers } from "../support.ts";

const RECORDS = [".hydra/config.yaml", ".hydra/hydra.yaml", ".hydra/overrides.yaml"];

Deno.test("a sweep gives each job a folder, with its config and a log", () =>
  inFolder(async (folder) => {
    const overrides = [
      "seq_len=3,5",
      `hydra.sweep.dir=${folder}`,
      "hydra.sweep.subdir=n${seq_len}",
    ];
    const paths = await run(SINE, overrides, { multirun: true });
    assert.deepEqual(paths, [`${folder}/n3/sine.npy`, `${folder}/n5/sine.npy`]);
    assert.deepEqual((await read(paths[1])).data.shape, [64, 5, 1]);
    assert.deepEqual(filesIn(`${folder}/n5`), [
      ...RECORDS,
      "sine.log",
      "sine.npy",
      "sine.npy.manifest.json",
    ]);
    assert.equal(Deno.readTextFileSync(`${folder}/n5/.hydra/overrides.yaml`), "- seq_len=5\n");
    assert.match(Deno.readTextFileSync(`${folder}/n5/sine.log`), /wrote 64 rows with seed 0/);
  }));

Deno.test("hydra.job.chdir puts a relative output in the run folder", () =>
  inFolder(async (folder) => {
    const overrides = [
      `hydra.run.dir=${folder}/a`,
      "hydra.job.chdir=true",
      "hydra.output_subdir=null",
      "output=x.csv",
      "manifest=false",
    ];
    await run(SINE, overrides);
    assert.deepEqual(filesIn(folder), ["a/sine.log", "a/x.csv"]);
  }));

Deno.test("runs of one second do not share a default folder, and several fields default to npz", () =>
  inFolder(async (folder) => {
    const now = Date.now();
    const two = (n: number) => String(n).padStart(2, "0");
    for (let second = 0; second < 120; second++) {
      const at = new Date(now + 1000 * second);
      const day = `${at.getFullYear()}-${two(at.getMonth() + 1)}-${two(at.getDate())}`;
      Deno.mkdirSync(
        join(folder, "outputs", day, at.toTimeString().slice(0, 8).replaceAll(":", "-")),
        { recursive: true },
      );
    }
    assert.match(
      (await datagen(folder, "run", "conf/periodic.yaml")).stdout,
      /\/\d\d-\d\d-\d\d-2\/periodic\.npz\n$/,
    );
  }));

Deno.test("a sweep with a clash or a bad job is refused before any job starts", () =>
  inFolder(async (folder) => {
    const sweep = (...overrides: string[]) => run(SINE, overrides, { multirun: true });
    await assert.rejects(
      sweep("seed=1,2", `output=${folder}/x.npy`),
      /jobs 0 .* and 1 .* would both write/,
    );
    await assert.rejects(
      sweep("seed=1,2", `output=${folder}/\${seed}/../x.npy`),
      /would both write/,
    );
    await assert.rejects(
      sweep("seq_len=1,0", `output=${folder}/\${seq_len}.npy`),
      /seq_len: must be at least 1/,
    );
    assert.deepEqual(filesIn(folder), []);
  }));

Deno.test("field names stay in the output folder", () =>
  inFolder(async (folder) => {
    const config = configIn(
      folder,
      "_target_: SequenceTimeSeries\nseq_len: 1\ngenerators: {../../up: {_target_: Arange}, a/b: {_target_: Arange}}",
    );
    await run(config, [`output=${folder}/out/x.npy`, "manifest=false"]);
    assert.deepEqual(filesIn(folder), ["config.yaml", "out/x...%2F..%2Fup.npy", "out/x.a%2Fb.npy"]);
  }));

Deno.test("events come in order, and records hold each field's extremes", () =>
  inFolder(async (folder) => {
    const events = new EventManager<RunEvents>();
    const seen: RunState[] = [];
    for (const event of EVENTS) events.addEventHandler(event, (state) => seen.push(state));
    const overrides = ["seed=0,1", "num_batches=2", `output=${folder}/\${seed}.npy`];
    const paths = await run(SINE, overrides, { multirun: true, events });
    const job = [
      "job_started",
      "batch_completed",
      "batch_completed",
      "rows_written",
      "job_completed",
    ];
    assert.deepEqual(seen.map(({ event }) => event), [
      "sweep_started",
      ...job,
      ...job,
      "sweep_completed",
    ]);
    const last = seen.at(-1)!;
    const values = numbers((await read(paths[1])).data);
    const best = last.records.getBestValues();
    assert.deepEqual([best["data/min"], best["data/max"], last.rows], [
      Math.min(...values),
      Math.max(...values),
      128,
    ]);
    assert.equal(
      progressLine({ ...last, rows: 2500, total: 10_000, seconds: 25 }),
      "job 2/2  █████░░░░░░░░░░░░░░░ 2.5k/10k rows  100 rows/s  1:15 left",
    );
  }));

Deno.test("callbacks run on their condition, and records carry over between runs", () =>
  inFolder(async (folder) => {
    const batches: number[] = [];
    const path = join(folder, "records.json");
    const registry = createRegistry().register({
      name: "test.Note",
      create: () => (state: RunState) => batches.push(state.batches),
    });
    const config = configIn(
      folder,
      `{_target_: sequence.Full, value: 9.0, seq_len: 2, num_batches: 7, output: ${folder}/x.npy, manifest: false, callbacks: [
        {event: batch_completed, handler: {_target_: Note}, condition: {_target_: PeriodicCondition, freq: 3}},
        {event: job_started, handler: {_target_: RestoreRecords, path: ${path}}},
        {event: job_completed, handler: {_target_: SaveRecords, path: ${path}}}]}`,
    );
    await run(config, [], { registry });
    assert.deepEqual(batches, [1, 4, 7]);
    await run(config, ["value=2.0"], { registry });
    const state = JSON.parse(Deno.readTextFileSync(path));
    assert.deepEqual([state["data/min"].bestValue, state["data/max"].bestValue], [2, 9]);
    await assert.rejects(
      run(config, ["callbacks.0.event=batch"], { registry }),
      /callbacks\[0\]\.event: expected one of/,
    );
  }));

Deno.test("until stops on a whole batch, and leaves a valid file", () =>
  inFolder(async (folder) => {
    const rows = async (name: string, ...overrides: string[]) =>
      (await read(
        (await run(SINE, [
          `output=${folder}/${name}`,
          "batch_size=700",
          "seq_len=4",
          ...overrides,
        ]))[0],
      )).data.shape[0];
    assert.equal(await rows("x.npy", "num_batches=null", "until.count=3"), 2100);
    assert.equal(await rows("x.npz", "until={_target_:CountTester,count:2}"), 1400);
    assert.equal(await rows("x.arrow", "num_batches=2", "until.count=3"), 1400);
    const timed = await rows("x.parquet", "until.timeout=0.01");
    assert(timed > 0 && timed % 700 === 0);
  }));

Deno.test("every config in conf/ runs, under each of its groups and presets", () =>
  inFolder(async (folder) => {
    const output = `output=${folder}/\${hydra:job.num}.npz`;
    for (const name of filesIn(CONF).filter((name) => name === basename(name))) {
      assert.equal(
        (await run(join(CONF, name), [`output=${folder}/x.npz`, "batch_size=3", "num_batches=1"]))
          .length,
        1,
      );
    }
    const groups = ["trend=glob(*)", "season=glob(*)", "noise=glob(*)"];
    assert.equal(
      (await run(join(CONF, "series.yaml"), [output, ...groups], { multirun: true })).length,
      18,
    );
    const [path] = await run(SINE, ["+preset=nixtla", "format=csv", `output=${folder}/x.csv`]);
    assert.match(Deno.readTextFileSync(path), /^unique_id,ds,y\n0,2024-01-01[ T]00:00:00,/);
  }));
