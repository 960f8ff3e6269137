import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv } from "ajv";
import { parse } from "yaml";
import { embeddedConfigs } from "../../cli/embedded.ts";
import { configSchema } from "../../cli/schema/mod.ts";
import { SOURCE_KINDS, STEP_KINDS } from "../../lib/generators/kinds.ts";
import { RUN_KEYS } from "../../lib/plan/keys/names.ts";
import { endingsOf } from "../../lib/registry/describe.ts";
import { exampleOf } from "../../lib/registry/mod.ts";
import { blocksOf, pages } from "../docs/blocks.ts";
import { registry } from "../support.ts";
import { datagen, inFolder } from "./support.ts";

/** ajv refuses a schema that breaks the draft, or has a keyword that neither it nor editors know. */
const ajv = new Ajv({
  keywords: ["enumDescriptions", "patternErrorMessage", "doNotSuggest"],
  strictTypes: false,
  strictNumbers: false,
  inlineRefs: false,
  code: { optimize: false },
});

const SCHEMA = JSON.parse(JSON.stringify(configSchema(registry)));
const validate = ajv.compile(SCHEMA);

function plain(config: unknown) {
  if (typeof config === "string") return parse(config, { merge: true });
  return JSON.parse(JSON.stringify(config, (_, x) => typeof x === "bigint" ? Number(x) : x));
}

function accepts(config: unknown) {
  if (!validate(plain(config))) assert.fail(`refused ${Deno.inspect(config, { depth: 9 })}`);
}

function refuses(config: unknown) {
  if (validate(plain(config))) assert.fail(`accepted ${Deno.inspect(config, { depth: 9 })}`);
}

const PLACES: [readonly string[], (node: object) => object][] = [
  [SOURCE_KINDS, (generator) => ({ generator })],
  [STEP_KINDS, (step) => ({ transforms: [step] })],
  [["sequence"], (generator) => ({ generator: { _target_: "sequence.Abs", generator } })],
  [["tensor"], (generator) => ({ generator: { _target_: "tensor.Abs", generator } })],
  [["tester"], (until) => ({ until })],
  [["handler"], (handler) => ({ callbacks: [{ handler }] })],
  [["condition"], (condition) => ({ callbacks: [{ condition }] })],
];

Deno.test("the schema accepts every shipped config, and those of the manual", () => {
  for (const text of embeddedConfigs().values()) accepts(text);
  const blocks = pages().flatMap((page) => blocksOf(page));
  for (const { text } of blocks.filter(({ path }) => path?.endsWith(".yaml"))) {
    // A page may show a plugin's target, which only `--plugin` makes known.
    const names = [...text.matchAll(/_target_: ([\w.]+)/g)];
    if (names.every(([, name]) => registry.matches(name).length)) accepts(text);
  }
});

Deno.test("the schema accepts a formula or a number for a sequence generator, and no other", () => {
  for (const given of ["sin(t)", 1.5]) {
    accepts({ generator: given });
    accepts({ generator: { _target_: "sequence.SineWave", period: given, value: given } });
    accepts({ generator: { _target_: "datagen.Chooser", generators: [given, { generator: 0 }] } });
    refuses({ generator: { _target_: "tensor.Abs", generator: given } });
  }
});

Deno.test("the schema accepts every example, and none with a parameter too many", () => {
  for (const target of registry.targets()) {
    const places = PLACES.filter(([kinds]) => kinds.includes(target.kind!)).map(([, put]) => put);
    for (const factory of [undefined, ...Object.keys(target.factories ?? {})]) {
      const example = exampleOf(target, factory);
      for (const put of [...places, (node: object) => node, (own: object) => ({ own })]) {
        accepts(put(example));
        refuses(put({ ...example, surplus: 1 }));
      }
    }
  }
});

Deno.test("a slot takes exactly the names that a run takes there, and knows their parameters", () => {
  for (const target of registry.targets()) {
    for (const [kinds, put] of PLACES) {
      for (const name of kinds.includes(target.kind!) ? endingsOf(target) : [target.name]) {
        const found = registry.matches(name, kinds);
        if (found.length === 1 && kinds.includes(found[0].kind!)) {
          accepts(put({ ...exampleOf(found[0]), _target_: name }));
          refuses(put({ _target_: name, surplus: 1 }));
        } else refuses(put({ _target_: name }));
      }
    }
  }
});

Deno.test("every run key is documented, and may be null, missing or interpolated", () => {
  for (const key of RUN_KEYS) {
    assert.ok(SCHEMA.else.properties[key].description, key);
    for (const value of [null, "???", "${elsewhere}"]) accepts({ [key]: value });
  }
});

const NORMAL = "_target_: startorch.sequence.RandNormal";
const TIME = "_target_: startorch.sequence.Time";
const SORT = "_target_: batchtensor.tensor.sort_along_seq";
const ANOMALIES = "_target_: datagen.Anomalies";
const PROCESS = "_target_: datagen.GaussianProcess";

Deno.test("the schema accepts what composition and instantiation add", () => {
  [
    "",
    "defaults: [base, {noise: white}, {override a/b@c: [x, y]}, _self_]\nhydra: {job: {name: x}}",
    "mine: {a: [1]}\nmodel: {_target_: torch.nn.Linear, bias: false}",
    `generator: {${NORMAL}, std: '\${s}', mean: '???', _partial_: false, _init_: __init__}`,
    "generator: {_target_: '${kind}', anything: 1}",
    "generator: {std: 2}",
    `generator: {${TIME}, _init_: create_uniform_time, max_time: 2}`,
    "generator: {_target_: tensor.Full, value: true, dtype: torch.float64}",
    "generator: {_target_: datagen.Chooser, generators: [{generator: '${a}', weight: 2}, '${b}']}",
    `${NORMAL}\nstd: 2\nbatch_size: 4\nseq_len: 8\ndefaults: [_self_]`,
    "_target_: RandUniform\nlow: 1",
    "launcher: slurm",
    "launcher: {_target_: slurm, shards: 4, time: '1:30:00', gpus: 1, memory: 4G, qos: null}",
    "_target_: slurm\npartition: short",
    `transforms: [{${SORT}, keys: [a, 1]}, {${SORT}, keys: a}]`,
    "batch_size: 1_000\nmanifest: no\nseed: random\nuntil: {count: 3}\ncolumns: {step: null}",
  ].forEach(accepts);
});

Deno.test("the schema refuses slips", () => {
  [
    "batch_size: 0",
    "batch_size: many",
    "batch_size: 1.5",
    "format: xlsx",
    "launcher: cloud",
    "launcher: {_target_: slurm, partiton: short}",
    "_target_: slurm\npartiton: short",
    "until: {cuont: 3}",
    "callbacks: [{event: never}]",
    "_target_: RandUnifrom",
    `${NORMAL}\nbatch_size: many`,
    `generator: {${NORMAL}, std: wide}`,
    `generator: {${NORMAL}, batch_size: 4}`,
    `generator: {${NORMAL}, keys: [a]}`,
    `generator: {${NORMAL}, _init_: create_uniform_time}`,
    `generator: {${TIME}, _init_: create_uniform_time, rate: 2}`,
    `generator: {${TIME}, max_time: 2}`,
    `generator: {_target_: datagen.Chooser, generators: [{${NORMAL}, sdt: 1}]}`,
    `generator: {_target_: datagen.Chooser, generators: [{generator: {${NORMAL}}, wieght: 1}]}`,
    `generator: {${ANOMALIES}, anomalies: [{kind: means}]}`,
    `generator: {${ANOMALIES}, anomalies: [{kind: mean, variance: 1}]}`,
    `generator: {${PROCESS}, kernel: {kind: sum, kernels: [{kind: rbf, period: 1}]}}`,
  ].forEach(refuses);
});

Deno.test("datagen schema prints it, with a plugin's targets", () =>
  inFolder(async (folder) => {
    writeFileSync(
      join(folder, "plugin.ts"),
      `export default ({ registry }) =>
        registry.register({ name: "mine.Stop", kind: "tester", create() {} });`,
    );
    const { stdout } = await datagen(folder, "schema");
    assert.deepEqual(JSON.parse(stdout), SCHEMA);
    assert.ok(stdout.length < 1900 * registry.targets().length, `${stdout.length} bytes`);
    const extended = await datagen(folder, "schema", "--plugin", "plugin.ts");
    assert.deepEqual([stdout, extended.stdout].map((x) => x.includes('"mine.Stop"')), [
      false,
      true,
    ]);
  }));
