import assert from "node:assert/strict";
import * as z from "zod";
import { configValue, description, descriptionsOf } from "../../cli/describe.ts";
import { parseYaml } from "../../lib/config/mod.ts";
import { FUNCTIONS, NAMES } from "../../lib/formula/mod.ts";
import { exampleOf, typeOf } from "../../lib/registry/mod.ts";
import { registry } from "../support.ts";
import { CONF, datagen, finish, start } from "./support.ts";

Deno.test("list and describe refuse what they don't know", async () => {
  const list = await datagen(CONF, "list", "zebra");
  assert.deepEqual([list.code, list.stdout], [2, ""]);
  const describe = await datagen(CONF, "describe", "sequence.RandUnifrom");
  assert.deepEqual([describe.code, describe.stdout], [2, ""]);
  assert.match(describe.stderr, /did you mean startorch.sequence.RandUniform\?/);
});

Deno.test("describe gives types, defaults, other names, factories and variants", () => {
  const text = (name: string) => description(registry.find(name));
  assert.match(text("sequence.RandTruncNormal"), /^ {2}min_value +float +-3\.0$/m);
  assert.match(text("sequence.RandTruncNormal"), /^ {2}feature_size +shape +1 /m);
  assert.match(text("sequence.Linear"), /^ {2}slope +sequence generator +required/m);
  assert.match(text("sequence.SineWave"), /startorch.sequence.wave.SineWaveSequenceGenerator/);
  assert.match(text("sequence.Time"), /^_init_: create_uniform_time .*\n {2}min_time +float/m);
  assert.match(text("Anomalies"), /^Every anomaly\n(.+\n)* {2}probability +float +1\.0/m);
  assert.match(text("GaussianProcess"), /^kind: sum\n {2}kernels +list of kernel +required/m);
});

Deno.test("every description ends in its example, as YAML that reads back", () => {
  for (const target of registry.targets()) {
    const [, example] = description(target).split("\nExample:\n");
    const own = example.replace(/.*# A run key.*/, "");
    assert.deepEqual(parseYaml(own, "example"), configValue(exampleOf(target)));
  }
});

Deno.test("describe shows all that a short name may mean, and its example runs", async () => {
  const { stdout } = await datagen(CONF, "describe", "RandUniform");
  assert.deepEqual(stdout.match(/^startorch\S+/gm), [
    "startorch.sequence.RandUniform",
    "startorch.tensor.RandUniform",
  ]);
  const args = ["run", "-", "size=3", "output=-", "format=jsonl"];
  const run = await finish(start(CONF, args), stdout.split("Example:\n").at(-1));
  assert.equal(run.stdout.trimEnd().split("\n").length, 3, run.stderr);
});

Deno.test("a type in words is not ambiguous", () => {
  const either = z.union([z.int(), z.boolean()]);
  assert.equal(typeOf(z.array(either).nullable()), "list of (int or bool) or null");
  assert.equal(typeOf(z.string().pipe(z.enum(["a", "b"]))), "a | b");
});

Deno.test("describe covers formula functions and names, and the shipped configs", () => {
  const text = (name: string) => descriptionsOf(name, registry).join("\n");
  assert.match(text("lag"), /^lag\(x, k=1, fill=None\) \(formula function\)/);
  assert.equal(text("normal()"), text("normal"));
  assert.match(text("Normal"), /^startorch.sequence.Normal /);
  assert.match(text("conf/sales.yaml"), /^# Daily sales/);
  assert.equal(text("sales"), text("conf/sales.yaml"));
  for (const [name, { doc }] of NAMES) assert.ok(text(name).includes(doc), name);
  for (const { name, example } of FUNCTIONS.values()) {
    const config = parseYaml(text(name).split("\nExample:\n").at(-1)!, "example");
    assert.deepEqual(config, new Map([["generator", example]]));
  }
  assert.throws(() => text("roling_mean"), /rolling_mean\?/);
  assert.throws(() => text("fillna"), /fill_missing\?/);
});
