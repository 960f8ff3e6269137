import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { filesIn, finish, start, waitFor } from "../cli/support.ts";
import { contents, damage, manifestIn, writtenBy } from "../launch/support.ts";
import { arraysIn, gate, onSlurm, queue, slurm, succeed } from "./support.ts";

const RUN = ["run", "conf/sine.yaml", "seq_len=16"];

onSlurm(
  "an array with the resources asked for writes the local launcher's folder",
  async (folder) => {
    const keys = ["shards=2", "partition=batch", "time=0:07:00", "cpus=2", "memory=300M", "gpus=1"];
    const args = [...RUN, ...[...keys, "concurrency=1"].map((key) => `launcher.${key}`)];
    const { stdout, stderr } = await succeed(folder, ...args, "launcher=slurm", "output=a.parquet");
    const local = await succeed(folder, ...args, "launcher=local", "output=b.parquet");
    assert.equal(stdout, local.stdout.replaceAll("b.parquet/", "a.parquet/"));
    assert.deepEqual(contents(join(folder, "a.parquet")), contents(join(folder, "b.parquet")));
    const job = slurm("scontrol", "show", "job", `${arraysIn(stderr)[0]}_1`);
    const facts = ["Partition=batch", "TimeLimit=00:07:00", "CPUs/Task=2", "MinMemoryNode=300M"];
    for (const fact of [...facts, "gpu:1", "ArrayTaskThrottle=1"]) {
      assert.ok(
        job.includes(fact),
        job,
      );
    }
  },
);

onSlurm("more shards than MaxArraySize go as several arrays, under one cap", async (folder) => {
  const args = [...RUN, "output=x.npy", "launcher=slurm", "launcher.shards=10"];
  const held = gate(folder, [7]);
  const submit = [...args, "launcher.concurrency=3", held.flag];
  const [first, second] = arraysIn(
    (await succeed(folder, ...submit, "launcher.detach=true")).stderr,
  );
  await waitFor(() => held.holds(7));
  assert.match(
    slurm("squeue", "--noheader", `--jobs=${second}`, "--format=%T %E"),
    new RegExp(`^PENDING afterany:${first}`),
  );
  held.open();
  await succeed(folder, ...submit);
  assert.match((await succeed(folder, "verify", "x.npy")).stderr, /ok \(10 parts\)/);
});

onSlurm("a detached run gets its manifest from its last task", async (folder) => {
  const held = gate(folder, [1]);
  const output = join(folder, "x.parquet");
  const args = [...RUN, "output=x.parquet", "launcher=slurm", "launcher.shards=3", held.flag];
  assert.equal((await succeed(folder, ...args, "launcher.detach=true")).stdout, "");
  await waitFor(() => held.holds(1));
  assert.match(
    (await succeed(folder, ...args, "launcher.detach=true")).stderr,
    /already under way/,
  );
  assert.match((await finish(start(folder, ["verify", output]))).stderr, /it is unfinished/);
  held.open();
  await waitFor(() => existsSync(join(output, ".manifest.parquet")) && !queue());
  await succeed(folder, "verify", output);
  assert.doesNotMatch((await succeed(folder, ...args)).stderr, /submitted/);
  assert.equal(filesIn(output).length, 4);
});

onSlurm("a sweep is one array, and running it again makes only what is wrong", async (folder) => {
  const sweep = [...RUN, "-m", "noise_std=0.1,0.2,0.3"];
  const submit = () => succeed(folder, ...sweep, "output=a/${noise_std}.npy", "launcher=slurm");
  const { stdout, stderr } = await submit();
  assert.equal(stdout, "a/0.1.npy\na/0.2.npy\na/0.3.npy\n");
  assert.match(stderr, /^submitted 3 tasks as Slurm job \d+;/);
  damage(join(folder, "a/0.2.npy"));
  assert.deepEqual(await writtenBy(join(folder, "a"), submit), ["0.2.npy"]);
  await succeed(folder, ...sweep, "output=b/${noise_std}.npy");
  assert.deepEqual(contents(join(folder, "a")), contents(join(folder, "b")));
});

onSlurm("a sweep in parts has a folder a job, in Hydra's sweep folder", async (folder) => {
  const args = [...RUN, "-m", "seed=4,5", "launcher=slurm", "launcher.shards=2"];
  const { stdout, stderr } = await succeed(folder, ...args, "hydra.sweep.dir=runs");
  assert.match(stderr, /^submitted 4 tasks as Slurm job \d+;/);
  assert.equal(stdout.trim().split("\n").length, 4);
  assert.deepEqual([0, 1].map((i) => manifestIn(`${folder}/runs/${i}/sine.npy`).seed), [4, 5]);
  await succeed(folder, "verify", "runs/0/sine.npy", "runs/1/sine.npy");
});

onSlurm("spaces, quotes, $ and % in overrides and paths reach the tasks unchanged", async (top) => {
  const folder = join(top, "it's %j $PWD");
  const name = 'a "b" $HOME `touch x` $(touch y); \\${z} %A';
  const column = name.replace("\\", "");
  const output = 'out 100%a "$x".csv';
  Deno.mkdirSync(folder);
  const args = [...RUN, `columns.data='${name}'`, "launcher.shards=2"];
  const { stdout } = await succeed(folder, ...args, `output='${output}'`, "launcher=slurm");
  const [header] = Deno.readTextFileSync(join(folder, stdout.split("\n")[1])).split("\n");
  assert.equal(header, `series,step,"${column.replaceAll('"', '""')}"`);
  await succeed(top, ...args, "output=local.csv");
  assert.deepEqual(contents(join(folder, output)), contents(join(top, "local.csv")));
  assert.equal(filesIn(top).length, 6);
});

onSlurm("a config from stdin is resolved once, with its plugin, for all tasks", async (folder) => {
  Deno.writeTextFileSync(
    join(folder, "plugin.js"),
    `export default ({ registry, defineGenerator, slot }) =>
      registry.register(defineGenerator("sequence", "my.Doubled", {
        doc: "2 * of",
        params: () => ({ of: slot(["sequence"]) }),
        build: ({ of }, at) => at.of(of).mul(2),
      }));`,
  );
  const config = `generator: {_target_: my.Doubled, of: {_target_: RandNormal}}
batch_size: 6
seq_len: 2
seed: random
callbacks: [{event: job_completed, handler: {_target_: datagen.LogState}}]
columns: {data: '\${now:%H%M%S%f} \${oc.env:SLURM_ARRAY_TASK_ID,submitter}'}`;
  const args = ["run", "-", "output=x.csv", "launcher=slurm", "launcher.shards=3"];
  const { code, stdout, stderr } = await finish(
    start(folder, [...args, "--plugin", "plugin.js"]),
    config,
  );
  assert.equal(code, 0, stderr);
  const headers = stdout.trim().split("\n")
    .map((path) => Deno.readTextFileSync(join(folder, path)).split("\n")[0]);
  assert.match(headers[0], /^series,step,\d{12} submitter$/);
  assert.deepEqual(headers, Array(3).fill(headers[0]));
  const [, seed] = /^seed=(\d+)$/m.exec(stderr)!;
  assert.ok(Deno.readTextFileSync(`${folder}/x.csv/.manifest.json`).includes(`"seed": ${seed},`));
  assert.equal(stderr.match(/^job_completed stdin#0 rows=2 /gm)?.length, 3);
  await succeed(folder, "verify", "x.csv", "--plugin", "plugin.js");
});
