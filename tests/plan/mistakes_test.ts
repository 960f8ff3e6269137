import assert from "node:assert/strict";
import { globSync } from "node:fs";
import { join } from "node:path";
import { jobsOf } from "../../lib/manifest/jobs.ts";
import { slipsOf } from "../../lib/plan/keys/slips.ts";
import * as datagen from "../../mod.ts";
import { CONF, configIn, filesIn, inFolder } from "../run/support.ts";

const NORMAL = "generator: {_target_: sequence.RandNormal}\n";
const OK = `${NORMAL}seq_len: 8\n`;
const generator = (keys: string) => `generator: {${keys}}\nseq_len: 8\n`;

/** A config, its overrides, and the words of the fix. */
const MISTAKES: [string, string, string][] = [
  ["", "", "add, say, generator: {_target_: sequence.RandNormal}"],
  [generator("target: sequence.RandNormal"), "", "rename target to _target_"],
  [generator("__target__: sequence.RandNormal"), "", "rename __target__ to _target_"],
  [generator("type: sequence.RandNormal"), "", "rename type to _target_"],
  ["target: sequence.RandNormal", "", "rename target to _target_"],
  [generator("mean: 1"), "", "add _target_: NAME"],
  ["generator:\n_target_: sequence.RandNormal\nseq_len: 8", "", "indent _target_"],
  ["generator:\n\t_target_: sequence.RandNormal", "", "spaces, not tabs"],
  ["generator:\n  _target_:sequence.RandNormal", "", "put a space after _target_:"],
  ["generator:\n  - _target_: sequence.RandNormal", "", 'with no "-" before it'],
  ["generator: sequence.RandNormal", "", "write {_target_: sequence.RandNormal}"],
  ["generater: {_target_: sequence.RandNormal}", "", "rename generater to generator"],
  [generator("_target_: RandNormal"), "", "write one of startorch.sequence.RandNormal"],
  [generator("_target_: sequence.RandNormal()"), "", "mean startorch.sequence.RandNormal?"],
  [generator("_target_: tensor.transformer.Abs"), "", "list it under transforms"],
  [generator("_target_: sequence.RandNormal, sigma: 1"), "", "it takes mean, std"],
  [generator("_target_: sequence.RandNormal, seed: 1"), "", "move it to the top level"],
  [generator("_target_: sequence.RandNormal, std: '2'"), "", "write 2, without quotes"],
  [generator("_target_: sequence.RandNormal, std: '0,5'"), "", "write 0.5, with a point"],
  ["_target_: sequence.RandNormal\nbatchsize: 3", "", "did you mean batch_size?"],
  [NORMAL, "generator=normal(0,1)", `"generator='normal(0,1)'"`],
  [NORMAL, "generator=sin(t)+1", `"generator='sin(t)+1'"`],
  [NORMAL, "", "add seq_len="],
  [`${NORMAL}seq_length: 8`, "", "rename seq_length to seq_len"],
  [`${NORMAL}length: 8`, "", "rename length to seq_len"],
  [`${NORMAL}seq_len=8`, "", 'write "seq_len: 8"'],
  [`${NORMAL}seq_len:8`, "", 'write "seq_len: 8"'],
  [`${NORMAL}days: 3\nseq_len: $days`, "", "write ${days}"],
  [`${NORMAL}seq_len: 24*7`, "", "write ${hya.mul:24,7}"],
  [`${OK}transforms: {_target_: tensor.transformer.Abs}`, "", 'put "- " before each item'],
  [`${OK}transforms: [tensor.transformer.Abs]`, "", "write {_target_: tensor.transformer.Abs}"],
  [`${OK}until: 5`, "", "{count: BATCHES}"],
  [`${OK}columns: [a]`, "", "{name: value, ...}"],
  [OK, "batch_size 64", "write batch_size=64"],
  [OK, "batch_size = 64", "write batch_size=64"],
  [OK, "batch_size:64", "write batch_size=64"],
  [OK, "batch_size=1,000", "write batch_size=1000"],
  [OK, "batch_size=10k", "write 10000"],
  [OK, "batch-size=64", "did you mean batch_size?"],
  [OK, "rows=64", "did you mean batch_size?"],
  [OK, "mean=3", "write generator.mean=3"],
  [OK, "x.csv", "output=x.csv"],
  [OK, "format=json", "did you mean jsonl?"],
  [OK, "seed=None", "as null"],
  [OK, "format=csv start=01/02/2024", "write it as 2024-01-31"],
  [
    generator("_target_: tensor.Normal, mean: 0.5, std: {_target_: RandUniform}"),
    "",
    "write {_target_: tensor.Full, value: 0.5}",
  ],
  ["seq_len: 8\ngenerator: RandNormal", "", "write {_target_: RandNormal}"],
  ["seq_len: 8\ngenerator: 1 + sine(t)", "", ':2:16: generator: unknown function "sine"'],
];

Deno.test("a beginner's mistake is refused with its fix, and nothing is written", () =>
  inFolder(async (folder) => {
    for (const [text, line, fix] of MISTAKES) {
      const overrides = [`hydra.run.dir=${folder}/run`, ...line.split(" ").filter(Boolean)];
      const running = datagen.run(configIn(folder, text), overrides, { notify() {} });
      await assert.rejects(running, (error: Error) => {
        assert.ok(error instanceof datagen.InputError && error.message.includes(fix), error);
        return true;
      });
    }
    assert.deepEqual(filesIn(folder), ["config.yaml"]);
  }));

function slipsIn(text: string, ...overrides: string[]) {
  const [job] = jobsOf({ file: "c.yaml", text: OK + text, configDir: null, overrides });
  return slipsOf(job).map(({ name, meant }) => `${name} ${meant}`);
}

Deno.test("an unread key that resembles a run key is a slip", () => {
  const slips = `batchsize batch_size, batchSize batch_size, rows batch_size, Seed seed,
    ouput output, out output, num_batch num_batches, transform transforms, length seq_len,
    frequency freq, start_date start, thread threads`.split(/,\s+/);
  for (const slip of slips) {
    assert.deepEqual(slipsIn(`${slip.split(" ")[0]}: 1`), [slip]);
  }
  assert.deepEqual(slipsIn("", "+batchsize=8"), ["batchsize batch_size"]);
});

Deno.test("variables that are read, or resemble no run key, are no slips", () => {
  const others = "speed name m noise_std state unit type shared seed2 _length description scale";
  for (const name of others.split(" ")) assert.deepEqual(slipsIn(`${name}: 1`), []);
  for (
    const text of [
      "rows: 1\nbatch_size: ${rows}",
      "rows: 1\nbatch_size: ${hya.mul:${.rows},2}",
      "rows: 1\nbatch_size: ${oc.select:rows,2}",
      "rows: 1\nwhich: rows\nbatch_size: ${${which}}",
      "rows: &r 1\nbatch_size: *r",
      "out: {a: x}\nhydra: {run: {dir: '${out.a}'}}",
    ]
  ) assert.deepEqual(slipsIn(text), [], text);
  for (const file of globSync(join(CONF, "*.yaml"))) {
    assert.deepEqual(jobsOf({ file, overrides: [] }).flatMap(slipsOf), [], file);
  }
});

Deno.test("a sweep warns of a slip once, with its line", () =>
  inFolder(async (folder) => {
    const told: string[] = [];
    const file = configIn(folder, `${OK}ouput: a.csv`);
    const options = { multirun: true, notify: (text: string) => told.push(text) };
    await datagen.run(file, ["seed=0,1", "output=/dev/null"], options);
    assert.deepEqual(told, [
      `warning: ${file}:3:8: ouput: is no run key, and nothing reads it\n  did you mean output?`,
    ]);
  }));

Deno.test("the library refuses an unknown option, and names the one meant", async () => {
  const config = { _target_: "sequence.RandNormal" };
  const record = new datagen.MetricRecord("a");
  const calls: [string, string, (options: never) => unknown][] = [
    ["seq_len", "seqLen", (options) => datagen.generate(config, options)],
    ["config_dir", "configDir", (options) => datagen.run("c.yaml", [], options)],
    ["param", "params", (options) => datagen.instantiate(config, options)],
    ["registy", "registry", (options) => datagen.setupGenerator(config, undefined, options)],
    ["registy", "registry", (options) => datagen.isGeneratorConfig(config, undefined, options)],
    ["override", "overrides", (options) => datagen.compose("c", options)],
    ["override", "overrides", (options) => datagen.composeSweep("c", options)],
    ["job_name", "jobName", (options) => datagen.initialize(options)],
    ["groups", "group", (options) => new datagen.ConfigStore().store(options)],
    ["scop", "scope", (options) => datagen.inject.use("a", () => 1, options)],
    ["exakt", "exact", (options) => new datagen.ResolverRegistry().register("a", Number, options)],
    ["max_size", "maxSize", (options) => new datagen.MetricRecord("a", options)],
    ["best_value", "bestValue", (options) => new datagen.MaxScalarRecord("a", options)],
    ["exist_ok", "existOk", (options) => new datagen.RecordManager().addRecord(record, options)],
    ["cycle", "cycles", (options) => datagen.sineWave(4, options)],
    ["sed", "seed", (options) => datagen.constant(1, 2, options)],
    ["max_depth", "maxDepth", (options) => datagen.summary(1, options)],
  ];
  for (const [given, meant, call] of calls) {
    await assert.rejects(async () => await call({ [given]: 1 } as never), {
      message: `there is no option "${given}"\n  did you mean ${meant}?`,
    });
  }
  await assert.rejects(datagen.generate(config), /pass the option seqLen/);
});
