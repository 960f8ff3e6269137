import assert from "node:assert/strict";
import { join } from "node:path";
import { EventManager, run, type RunEvents } from "../../mod.ts";
import { datagen, finish, start } from "../cli/support.ts";
import { configIn, filesIn, inFolder } from "./support.ts";

const OK = "generator: {_target_: sequence.RandNormal}\nseq_len: 8\n";
const saving = (event: string, path: string) =>
  `callbacks=[{event:${event},handler:{_target_:datagen.SaveRecords,path:'${path}'}}]`;

Deno.test("a run writes over no config that it read, under any name", () =>
  inFolder(async (folder) => {
    const text = `defaults: [base, _self_]\nseed: 1\n`;
    const main = configIn(folder, text);
    const base = configIn(folder, OK, "base.yaml");
    Deno.symlinkSync(base, join(folder, "link.csv"));
    Deno.symlinkSync(base, join(folder, "x.csv.manifest.json"));
    Deno.symlinkSync(folder, join(folder, "again"));
    const before = Deno.readDirSync(folder).toArray();
    for (
      const override of [
        `output=${main}`,
        `output=${base}`,
        `output=${folder}/again/base.yaml`,
        `output=${folder}/link.csv`,
        `output=${folder}/x.csv`,
        saving("job_completed", base),
      ]
    ) await assert.rejects(run(main, ["format=csv", override]), /would overwrite the config/);
    const recordedHere = [`hydra.run.dir=${folder}`, "hydra.output_subdir=."];
    await assert.rejects(run(main, recordedHere), /would overwrite the config/);
    assert.deepEqual([main, base].map((path) => Deno.readTextFileSync(path)), [text, OK]);
    assert.equal(Deno.readDirSync(folder).toArray().length, before.length);
  }));

Deno.test("nor do export and plot, and a plugin is as safe", () =>
  inFolder(async (folder) => {
    configIn(folder, OK);
    configIn(folder, "export {};", "plugin.ts");
    Deno.symlinkSync("config.yaml", join(folder, "x.svg"));
    for (
      const line of [
        "export config.yaml -o config.yaml",
        "plot config.yaml -o x.svg",
        "run config.yaml --plugin plugin.ts output=plugin.ts format=csv",
      ]
    ) {
      const { code, stderr } = await datagen(folder, ...line.split(" "));
      assert.deepEqual([code, /would overwrite the/.test(stderr)], [2, true], stderr);
    }
  }));

Deno.test("the manifest of an in-place run applies its steps only to the restored input", () =>
  inFolder(async (folder) => {
    const [path] = await run(configIn(folder, OK), [`output=${folder}/x.npy`]);
    const input = Deno.readFileSync(path);
    const steps = "transforms: [{_target_: tensor.transformer.Exp}]";
    const text = `generator: {_target_: datagen.Load, path: ${path}}\n${steps}`;
    await run(configIn(folder, text), [`output=${path}`]);
    const result = Deno.readFileSync(path);
    for (const overrides of [[], [`output=${folder}/y.npy`]]) {
      await assert.rejects(run(`${path}.manifest.json`, overrides), /applied twice/);
    }
    Deno.writeFileSync(path, input);
    await run(`${path}.manifest.json`);
    assert.deepEqual(Deno.readFileSync(path), result);
  }));

Deno.test("~ is the home folder in every path", () =>
  inFolder(async (home) => {
    const real = Deno.env.get("HOME");
    Deno.env.set("HOME", home);
    try {
      configIn(home, OK);
      configIn(home, "generator: {_target_: datagen.Load, path: ~/x.npy}", "load.yaml");
      await run("~/config.yaml", ["output='~/x.npy'", saving("job_completed", "~/r.json")]);
      await run("load", ["hydra.run.dir='~/one'"], { configDir: "~" });
      await run("~/config.yaml", ["hydra.sweep.dir='~/many'"], { multirun: true });
    } finally {
      if (real !== undefined) Deno.env.set("HOME", real);
    }
    const made = filesIn(home).filter((name) => /(npy|r\.json)$/.test(name));
    assert.deepEqual(made, ["many/0/config.npy", "one/load.npy", "r.json", "x.npy"]);
  }));

Deno.test("a handler's failure is told apart from the job's", () =>
  inFolder(async (folder) => {
    const file = configIn(folder, OK);
    const events = new EventManager<RunEvents>();
    let failures = 0;
    events.addEventHandler("job_failed", () => void (failures += 1));
    const overrides = [`output=${folder}/x.npy`, saving("job_completed", `${file}/r.json`)];
    await assert.rejects(run(file, overrides, { events }), {
      exitCode: 1,
      message: /x\.npy was written, but a handler of job_completed failed: cannot save/,
    });
    assert.equal(failures, 0);
    await assert.rejects(run(file, ["seq_len=null", saving("job_failed", `${file}/r.json`)]), {
      exitCode: 2,
      message: /seq_len: is required[^]*a handler of job_failed failed too: cannot save/,
    });
  }));

Deno.test("a file that outgrows ulimit -f fails the run, and leaves nothing", () =>
  inFolder(async (folder) => {
    configIn(folder, OK);
    const args = ["run", "config.yaml", "batch_size=200000", "output=x.npy"];
    const limited = ["sh", "-c", 'ulimit -f 1000 && exec "$@"', "sh"];
    const { code, stderr } = await finish(start(folder, args, limited));
    assert.match(stderr, /cannot write x.npy: .*limit\n.*ulimit -f/);
    assert.deepEqual([code, filesIn(folder)], [1, ["config.yaml"]]);
  }));

Deno.test("a flag in place of an override is refused with the override", async () => {
  for (
    const [line, fix] of [
      ["run c.yaml --batch_size 64", "write batch_size=64"],
      ["run c.yaml --seq-len=9", "write seq_len=9"],
      ["run c.yaml -o x.npy", "write output=x.npy"],
      ["c.yaml", "datagen run c.yaml"],
    ]
  ) {
    const { code, stderr } = await datagen(".", ...line.split(" "));
    assert.deepEqual([code, stderr.includes(fix)], [2, true], stderr);
  }
});
