/** What every release has written still opens, verifies and resumes. */
import assert from "node:assert/strict";
import { cpSync, existsSync, globSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { reportOn } from "../../cli/inspect.ts";
import * as api from "../../mod.ts";
import { datagen, inFolder } from "../cli/support.ts";
import { contentsOf, type Field, type Fields, interfaceOf, load, type Reading } from "./pin.ts";
import { readJson, releases } from "./pin.ts";

/** Floats made on another CPU may differ by this share, as docs/reference/randomness.md has it. */
function toleranceOf({ dtype }: Field) {
  if (dtype === "float16") return 2 ** -10;
  return dtype.startsWith("float") ? 1e-4 : 0;
}

function assertCloseFields(got: Fields, want: Fields, path: string) {
  assert.deepEqual(Object.keys(got), Object.keys(want), path);
  for (const [name, field] of Object.entries(want)) {
    const sizes = field.values.map((value) => Math.abs(Number(value))).filter(Number.isFinite);
    const meanSize = sizes.reduce((a, b) => a + b, 0) / sizes.length;
    const values = got[name].values.map((value, i) => {
      const released = field.values[i];
      if (value === null || released === null) return value;
      const allowed = toleranceOf(field) * Math.max(Math.abs(Number(released)), meanSize);
      return Math.abs(Number(value) - Number(released)) < allowed ? released : value;
    });
    assert.deepEqual({ [path]: { ...got[name], values } }, { [path]: field });
  }
}

/** `got` may have more keys, and its numbers may have been summed in another order. */
function assertHolds(got: unknown, want: unknown, path: string) {
  if (typeof want === "number" && typeof got === "number") {
    assert.ok(Math.abs(got - want) <= 1e-9 * Math.abs(want), `${path} is ${got}, not ${want}`);
  } else if (typeof want === "object" && want !== null) {
    if (Array.isArray(want)) assert.equal((got as unknown[]).length, want.length, path);
    for (const [key, item] of Object.entries(want)) {
      assertHolds((got as Record<string, unknown>)[key], item, `${path}.${key}`);
    }
  } else assert.equal(got, want, `${path} is ${got}, not ${want}`);
}

/** A text file without its floats, which leaves its headings, its layout and its timestamps. */
function skeletonOf(path: string) {
  return readFileSync(path, "utf8").replace(/-?\d+(\.\d+(e[-+]?\d+)?|e[-+]?\d+)/g, "#");
}

for (const { name, folder: pin } of releases()) {
  const readings = Object.entries(readJson<Record<string, Reading>>(pin, "readings.json"));
  const files = readings.filter(([path]) => path.startsWith("files/"));
  const parts = readings.filter(([path]) => path.startsWith("finished.parquet/"));

  /** Each test has a copy of the pin, in another place than where it was made. */
  const test = (title: string, body: (folder: string) => void | Promise<void>) =>
    Deno.test(`release ${name}: ${title}`, () =>
      inFolder((folder) => {
        cpSync(pin, folder, { recursive: true });
        return body(folder);
      }));

  test("Load and inspect read its files whole", async (folder) => {
    for (const [path, { fields, report }] of readings) {
      assert.deepEqual({ [path]: await load(api, join(folder, path)) }, { [path]: fields });
      const { format, rows, fields: inspected } = await reportOn(join(folder, path));
      const wanted = { format: report.format, rows: report.rows, fields: report.fields };
      assertHolds({ format, rows, fields: inspected }, wanted, path);
    }
  });

  test("its files and its folder of parts verify", async (folder) => {
    const paths = files.map(([path]) => path);
    const { code, stderr } = await datagen(folder, "verify", ...paths, "finished.parquet");
    assert.equal(code, 0, stderr);
    for (const path of paths) assert.ok(stderr.includes(`${path}: ok`), stderr);
    assert.match(stderr, /^finished\.parquet.*: ok/m);
  });

  test("its manifests make their files again", async (folder) => {
    for (const [path, { fields }] of files) {
      const file = join(folder, path);
      const manifest = `${file}.manifest.json`;
      // A run of several npy files writes the manifests of them all.
      cpSync(join(pin, `${path}.manifest.json`), manifest);
      rmSync(file);
      await api.run(manifest);
      assertCloseFields(await load(api, file), fields, path);
      if (/\.(csv|jsonl)$/.test(path)) assert.equal(skeletonOf(file), skeletonOf(join(pin, path)));
    }
  });

  for (const start of ["unfinished.parquet", "finished.parquet"]) {
    test(`${start} resumes, and keeps the part that it has`, async (folder) => {
      const output = join(folder, start);
      for (const part of globSync("part-0000[12]-*", { cwd: output })) rmSync(join(output, part));
      const kept = join(output, "part-00000-of-00003.parquet");
      const before = statSync(kept);
      const made = await api.run(output);
      assert.equal(made.length, parts.length);
      assert.equal(statSync(kept).mtimeMs, before.mtimeMs);
      assert.equal(existsSync(join(output, "_unfinished")), false);
      for (const [i, [path, { fields }]] of parts.entries()) {
        assertCloseFields(await load(api, made[i]), fields, path);
      }
      const { code, stderr } = await datagen(folder, "verify", start);
      assert.equal(code, 0, stderr);
    });
  }

  test("its unfinished folder resumes from the config that began it", async (folder) => {
    const output = join(folder, "unfinished.parquet");
    const overrides = ["launcher.shards=3", "start=2024-01-01", `output='${output}'`];
    const made = await api.run(join(folder, "several.yaml"), overrides);
    assert.equal(made.length, parts.length);
    assertCloseFields(await load(api, made[2]), parts[2][1].fields, made[2]);
  });

  test("its saved records are restored", (folder) => {
    for (const [file, contents] of Object.entries(readJson<object>(folder, "records.json"))) {
      const manager = new api.RecordManager();
      manager.loadStateDict(readJson(folder, file));
      assert.deepEqual(contentsOf(manager), contents);
    }
  });

  test("an exported model has the same inputs, outputs and metadata", async (folder) => {
    type Models = Record<string, ReturnType<typeof interfaceOf>>;
    const comparable = ({ metadata, ...ports }: Models[string]) => {
      const { "datagen.version": version, "datagen.streams": streams, ...rest } = metadata;
      return { ...ports, ...rest, hasVersion: Boolean(version), streams: JSON.parse(streams) };
    };
    for (const [config, released] of Object.entries(readJson<Models>(folder, "exports.json"))) {
      const { code, bytes, stderr } = await datagen(folder, "export", config, "-o", "-");
      assert.equal(code, 0, stderr);
      assertHolds(comparable(interfaceOf(bytes)), comparable(released), config);
    }
  });
}
