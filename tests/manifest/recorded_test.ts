import assert from "node:assert/strict";
import { join } from "node:path";
import { checkJobs, verifyPath } from "../../lib/launch/check.ts";
import { resolvedConfig } from "../../lib/launch/slurm/order.ts";
import { jobsOf } from "../../lib/manifest/jobs.ts";
import type { Verdict } from "../../lib/manifest/verdict.ts";
import { readRuns } from "../../lib/run/run.ts";
import { run } from "../../mod.ts";
import { contents, damage, part, writtenBy } from "../launch/support.ts";
import { configIn, inFolder } from "../run/support.ts";

const CONFIG = `
batch_size: 2
seq_len: 3
start: "2024-07-03"
generator:
  _target_: startorch.sequence.Add
  sequences: [{_target_: datagen.Holidays, country: US}]
`;
const NOW = "start='now[Asia/Tokyo]'";
const SHARDS = "launcher.shards=2";

const text = (path: string) => Deno.readTextFileSync(path);
const valuesIn = (path: string) => text(path).match(/\d(?=\.0$)/gm)!.join("");
const checked = (file: string, overrides: string[]) => checkJobs(jobsOf({ file, overrides }));

async function faults(verdicts: AsyncIterable<Verdict>) {
  return (await Array.fromAsync(verdicts)).flatMap(({ fault }) => fault ?? []);
}

/** Runs `action` under a clock that starts in June 2020, and gains a second whenever it is read. */
async function in2020<T>(action: () => Promise<T>) {
  const { now } = Date;
  let time = Date.UTC(2020, 5, 1);
  Date.now = () => time += 1000;
  try {
    return await action();
  } finally {
    Date.now = now;
  }
}

Deno.test("the jobs of a command, and their Slurm tasks, have one now", () =>
  inFolder(async (folder) => {
    const file = configIn(folder, CONFIG);
    const jobs = jobsOf({ file, overrides: [NOW, "seed=1,2"], multirun: true });
    const runs = await in2020(() => readRuns(jobs));
    const [first, second] = runs.map((run) => JSON.parse(resolvedConfig(run, "x.csv")).start);
    assert.match(first, /^2020-06-01T09:00:\d\d\+09:00\[Asia\/Tokyo\]$/);
    assert.equal(second, first);
  }));

Deno.test("a file that started now is verified, checked and made again later", () =>
  inFolder(async (folder) => {
    const file = configIn(folder, CONFIG);
    const overrides = [NOW, `output=${folder}/x.csv`];
    const [path] = await in2020(() => run(file, overrides));
    assert.match(text(path), /2020-06-01T09:00:\d\d\+09:00/);
    assert.deepEqual(await faults(verifyPath(path)), []);
    assert.deepEqual(await faults(checked(file, overrides)), []);
    assert.equal((await faults(checked(file, [...overrides, "seq_len=4"]))).length, 1);
    const [again] = await run(`${path}.manifest.json`, [`output=${folder}/y.csv`]);
    assert.equal(text(again), text(path));
  }));

Deno.test("a folder that started now resumes and is checked with that time", () =>
  inFolder(async (folder) => {
    const file = configIn(folder, CONFIG);
    const output = join(folder, "x.csv");
    const overrides = [NOW, SHARDS, `output=${output}`];
    await in2020(() => run(file, overrides));
    const before = contents(output);
    damage(join(output, part(1, 2, "csv")));
    assert.deepEqual(await writtenBy(output, () => run(file, overrides)), [part(1, 2, "csv")]);
    assert.deepEqual(contents(output), before);
    assert.deepEqual(await faults(checked(file, overrides)), []);
    await assert.rejects(run(file, [...overrides, "start='now[UTC]'"]), /with start=/);
  }));

/** What a library that put Independence Day on 5 July would have given. */
const OTHER_LIBRARY = CONFIG.replace("US}", "US, recorded: {US 2024: 07-05}}");

Deno.test("a manifest keeps the holidays that were used, whatever the library says later", () =>
  inFolder(async (folder) => {
    const output = `output=${folder}/x.csv`;
    const [path] = await run(configIn(folder, CONFIG), [output]);
    const manifest = `${path}.manifest.json`;
    assert.equal(valuesIn(path), "010010");
    assert.match(text(manifest), /"US 2024": "01-01 01-15 .* 07-04 .* 12-25"/);
    assert.deepEqual(await faults(checked(configIn(folder, CONFIG), [output])), []);

    await run(configIn(folder, OTHER_LIBRARY), [output]);
    assert.deepEqual(await faults(verifyPath(path)), []);
    assert.equal((await faults(checked(configIn(folder, CONFIG), [output]))).length, 1);
    const remade = async (...overrides: string[]) =>
      valuesIn((await run(manifest, [`output=${folder}/y.csv`, ...overrides]))[0]);
    assert.equal(await remade(), "001001");
    assert.equal(await remade("start=2025-07-03"), "010010");
    assert.equal(await remade("generator.sequences.0.country=FR"), "000000");
  }));

Deno.test("a folder resumes with the holidays that it was begun with", () =>
  inFolder(async (folder) => {
    const output = join(folder, "x.csv");
    const overrides = [SHARDS, `output=${output}`];
    await run(configIn(folder, OTHER_LIBRARY), overrides);
    const before = contents(output);
    const file = configIn(folder, CONFIG);
    damage(join(output, part(1, 2, "csv")));
    assert.deepEqual(await writtenBy(output, () => run(file, overrides)), [part(1, 2, "csv")]);
    assert.deepEqual(contents(output), before);
    assert.deepEqual(await faults(verifyPath(output)), []);
    assert.deepEqual(await faults(checked(file, overrides)), []);
    await assert.rejects(run(file, [...overrides, "seq_len=400"]), /with seq_len=3/);
  }));
