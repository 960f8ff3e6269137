import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { composeJobs, listGroups, listKeys, parseYaml, toPlain } from "../../lib/config/mod.ts";
import { embeddedKey } from "../../lib/config/sources/files.ts";
import { folderOf, jobsOf, refuses, resolved } from "./helpers.ts";

const PRIMARY = "defaults:\n  - café: crème\n  - _self_\nnote: |\n  año\n  two\n";
const OPTION = "# @package _global_\nrows: 3\n";

function read(file: string, overrides: string[] = []) {
  return toPlain(composeJobs({ file, overrides })[0].resolve());
}

const SAVES: Record<string, (text: string) => string | Uint8Array> = {
  "UTF-8": (text) => text,
  "a byte-order mark": (text) => `\ufeff${text}`,
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "UTF-16LE": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16BE": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "UTF-16 without a mark": (text) => Buffer.from(text, "utf16le"),
};

for (const [name, save] of Object.entries(SAVES)) {
  Deno.test(`a config saved with ${name} gives the clean file's result`, () => {
    using folder = folderOf({
      "my conf/é 1.yml": save(PRIMARY),
      "my conf/café/crème.yml": save(OPTION),
    });
    const config = read(`${folder.path}/my conf/é 1.yml`, ["+où=Zürich"]);
    assert.deepEqual(config, { rows: 3, note: "año\ntwo\n", où: "Zürich" });
  });
}

Deno.test("tabs, code pages and other slips name their cause and line", () => {
  using folder = folderOf({ "latin.yaml": Buffer.from("a: 1\nb: café\n", "latin1") });
  refuses(() => read(`${folder.path}/latin.yaml`), /latin.yaml:2:7: .*legacy encoding.*\n.*UTF-8/);
  refuses(() => read(`${folder.path}/latn.yaml`), /no such config file\n.*latin.yaml\?/);
  refuses(() => read(folder.path), /is a folder/);
  refuses(() => jobsOf("a:\n\tb: 1"), /config.yaml:2:1: .*\n.*not tabs/);
  for (const text of ["a:\u00a01\nb: 2", "a:\n\u00a0\u00a0b: 1", "a: {b:\u30001}"]) {
    refuses(() => jobsOf(text), /config.yaml:[12]:\d: .*\n.*no-break or wide space/);
  }
  assert.deepEqual(resolved("a\u00a0b: c:\u00a0d"), { "a\u00a0b": "c:\u00a0d" });
  refuses(() => jobsOf("```yaml\na: 1\n```"), /config.yaml:1:1: .*\n.*Markdown/);
  refuses(() => jobsOf("a: [${b}]"), /quote an interpolation/);
  refuses(() => jobsOf("a: 1\n---\nb: 2"), /config.yaml:2:1: .*one YAML document/);
  refuses(() => jobsOf("a: !!python/object/apply:os.system [ls]"), /unsupported tag/);
  refuses(() => jobsOf("a: 1\nb: ${c"), /config.yaml:2:4: b: cannot parse/);
  refuses(() => jobsOf("- a"), /must be a mapping/);
});

Deno.test("brackets and quotes may continue at any indentation, as PyYAML allows", () => {
  const text = "a:\n  b: [\n  1,\n2,  # two\n\t3\n]\n  c: {\n  d: 'x\ny'\n}\n  e: \"p\n  q\"\n";
  assert.deepEqual(resolved(text), { a: { b: [1, 2, 3], c: { d: "x y" }, e: "p q" } });
  refuses(() => jobsOf("a: [1,\nb: 2\n"), /config.yaml:\d+:\d+: invalid YAML/);
});

Deno.test("a local file wins over an embedded one, file by file", () => {
  using folder = folderOf({ "g/x.yaml": "from: disk", "mine.yaml": "g: 1" });
  const embedded = new Map([
    ["config.yaml", "defaults: [g: x]"],
    ["g/x.yaml", "from: embedded"],
    ["g/y.yaml", "from: embedded"],
    ["h/y.yaml", "from: embedded"],
  ].map(([name, text]) => [embeddedKey(folder.path, name), text]));
  const run = (name: string, ...overrides: string[]) =>
    toPlain(composeJobs({ file: `${folder.path}/${name}`, embedded, overrides })[0].config);
  assert.deepEqual(run("config.yaml"), { g: { from: "disk" } });
  assert.deepEqual(run("config.yaml", "g=y"), { g: { from: "embedded" } });
  assert.deepEqual(run("mine.yaml", "+h=5"), { g: 1, h: 5 });
});

Deno.test("a primary config given as text finds its groups in the config folder", () => {
  using folder = folderOf({ "g/x.yaml": "a: 1" });
  const [job] = composeJobs({
    file: "-",
    text: "defaults: [g: x]",
    configDir: folder.path,
    overrides: [],
  });
  assert.deepEqual([job.name, toPlain(job.config)], ["stdin", { g: { a: 1 } }]);
});

Deno.test("hydra.searchpath adds folders, and a group above the top can be overridden", () => {
  using folder = folderOf({
    "jobs/a.yaml": "defaults: [../clock: hour, extra: x]",
    "clock/hour.yaml": "step: 1",
    "clock/day.yaml": "step: 24",
    "shared/extra/x.yaml": "on: 1",
  });
  const config = read(`${folder.path}/jobs/a.yaml`, [
    "clock=day",
    `hydra.searchpath=['file://${folder.path}/shared']`,
  ]);
  assert.deepEqual(config, { clock: { step: 24 }, extra: { true: 1 } });
});

Deno.test("groups and keys are listed for completion", () => {
  using folder = folderOf({
    "c.yaml": "",
    "g/b.yml": "",
    "g/a.yaml": "",
    "g/sub/c.yaml": "",
    "data/x.csv": "",
  });
  assert.deepEqual([...listGroups({ file: `${folder.path}/c.yaml` })], [["g", ["a", "b"]], [
    "g/sub",
    ["c"],
  ]]);
  assert.deepEqual(listKeys(parseYaml("a: {b: [1]}")), ["a", "a.b", "a.b.0"]);
});
