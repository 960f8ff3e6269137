import assert from "node:assert/strict";
import { launcherOf } from "../../lib/launch/launcher_key.ts";
import { jobsOf } from "../../lib/manifest/jobs.ts";
import { readRuns } from "../../lib/run/run.ts";
import { InputError, run } from "../../mod.ts";
import { filesIn, inFolder, SINE } from "../run/support.ts";

async function launcher(yaml: string, ...overrides: string[]) {
  const text = `generator: {_target_: sequence.Arange}\n${yaml}`;
  const [run] = await readRuns(jobsOf({ file: "c.yaml", text, overrides, configDir: null }));
  return await launcherOf(run);
}

Deno.test("a launcher's name and keys go together in either order, and in YAML", async () => {
  const expected = { shards: 8, slurm: { partition: "x", time: "1:30:00" } };
  const keys = ["launcher.shards=8", "launcher.partition=x", "launcher.time=1:30:00"];
  const mapping = "{shards: 8, partition: x, time: '1:30:00'}";
  const named = `launcher: {_target_: slurm, ${mapping.slice(1)}`;
  const ways: [string, ...string[]][] = [
    ["", "launcher=slurm", ...keys],
    ["", ...keys, "launcher=slurm"],
    ["", keys[0], "launcher=slurm", ...keys.slice(1)],
    ["launcher: slurm", ...keys],
    [`launcher: ${mapping}`, "launcher=slurm"],
    [`site: ${mapping}\nlauncher: \${site}`, "launcher=slurm"],
    [named],
  ];
  for (const way of ways) assert.deepEqual(await launcher(...way), expected);
  assert.deepEqual(await launcher(named, "launcher=local"), { shards: 8 });
  assert.deepEqual(await launcher(named, "launcher=null"), { shards: undefined });
  assert.deepEqual((await launcher(named, "launcher.partition=null", "launcher.time=90")).slurm, {
    time: "90",
  });
});

Deno.test("a time that YAML has made a number is not taken for minutes", async () => {
  await assert.rejects(
    launcher("launcher: {_target_: slurm, time: 1:30:00}"),
    /c.yaml:2:35: launcher.time: 5400 may be minutes/,
  );
});

Deno.test("a bad launcher is refused by its key, before anything is written", () =>
  inFolder(async (folder) => {
    const slurm = "launcher=slurm";
    const shards = "launcher.shards=2";
    const cases: [RegExp, ...string[]][] = [
      [/launcher: expected one of local, slurm/, "launcher=pbs"],
      [/launcher.shard: is not a key.*\n.*did you mean shards/, "launcher.shard=2"],
      [/launcher.shards: must be at least 1/, "launcher.shards=0"],
      [/launcher.shards: must be at most the number of rows, 64/, "launcher.shards=65"],
      [/launcher.shards: must be at most 10000/, "launcher.shards=10001"],
      [/launcher.partition: is for Slurm/, shards, "launcher.partition=x"],
      [/launcher.time: expected minutes/, slurm, "launcher.time=soon"],
      [/launcher.memory: expected a size/, slurm, "launcher.memory=lots"],
      [/launcher.gpus: expected a count/, slurm, "launcher.gpus=all"],
      [/launcher.qos: expected a name/, slurm, "launcher.qos='a\nb'"],
      [/shard: cannot go with launcher.shards/, shards, "shard=0/2"],
      [/launcher.shards: needs a run whose number of rows/, shards, "until.count=2"],
      [/manifest: cannot be false/, shards, "manifest=false"],
      [/output: must name a folder/, shards, "output=/dev/null"],
      [/output: must name a file/, slurm, "output=/dev/null"],
      [/num_batches: is null/, slurm, "num_batches=null"],
      [/output: .*backslash/, slurm, `output='${folder}/a\\b/x.npy'`],
      [/launcher: must be the same in every job/, slurm, "launcher.cpus=1,2"],
      [/launcher: slurm is for the command line/, slurm, "device=cuda"],
    ];
    for (const [message, ...overrides] of cases) {
      const multirun = overrides.join(" ").includes(",");
      await assert.rejects(
        run(SINE, [`output=${folder}/x.npy`, ...overrides], { multirun }),
        (error: Error) => {
          assert.match(error.message, message);
          return error instanceof InputError;
        },
      );
    }
    assert.deepEqual(filesIn(folder), []);
  }));
