/** The shape of the source: its layers, its cycles and its folders, as docs/development.md gives them. */
import assert from "node:assert/strict";
import { globSync, readFileSync } from "node:fs";
import { dirname, join, posix } from "node:path";

const ROOT = join(import.meta.dirname!, "..");

/** A place may import from those before it. */
const LAYERS = `
  config registry tensor time formats graph random ops formula generators engine batch
  streams events records plan fit run manifest launch
`.trim().split(/\s+/);

const MOST_FILES = 20;

/** Every form of import: static, dynamic, of types alone, and re-exports. */
function specifiersIn(code: string) {
  const bare = code.replace(/^\s*(\/\*|\*|\/\/).*$/gm, "");
  return [...bare.matchAll(/(?:\bfrom |\bimport\(\s*|^import )"([^"]+)"/gm)].map(([, x]) => x);
}

const SOURCES = globSync(["mod.ts", "{cli,lib}/**/*.ts"], { cwd: ROOT })
  .map((file) => file.replaceAll("\\", "/"));
const SPECIFIERS = new Map(
  SOURCES.map((file) => [file, specifiersIn(readFileSync(join(ROOT, file), "utf8"))]),
);
const IMPORTS = new Map([...SPECIFIERS].map(([file, specifiers]) => [
  file,
  specifiers.filter((x) => x.startsWith(".")).map((x) => posix.join(dirname(file), x)),
]));

/** Loose files of lib/ come before every layer; cli/ and mod.ts come after. */
function layerOf(file: string) {
  const [top, place, ...rest] = file.split("/");
  if (top !== "lib") return file === "deno.json" ? -1 : LAYERS.length;
  if (rest.length === 0) return -1;
  assert.ok(LAYERS.includes(place), `lib/${place} has no place among the layers`);
  return LAYERS.indexOf(place);
}

function cyclesIn(imports: Map<string, string[]>) {
  const cycles: string[] = [];
  const seen = new Set<string>();
  const visit = (file: string, path: string[]) => {
    if (path.includes(file)) cycles.push([...path.slice(path.indexOf(file)), file].join(" -> "));
    if (seen.has(file)) return;
    seen.add(file);
    for (const next of new Set(imports.get(file))) visit(next, [...path, file]);
  };
  for (const file of imports.keys()) visit(file, []);
  return cycles;
}

Deno.test("the scan finds every form of import, and a cycle", () => {
  const code = 'import type { A } from "./a.ts";\nimport "./b.ts";\nawait import(\n"./c.ts");';
  assert.deepEqual(specifiersIn(code), ["./a.ts", "./b.ts", "./c.ts"]);
  assert.deepEqual(cyclesIn(new Map([["a", ["b"]], ["b", ["a"]]])), ["a -> b -> a"]);
});

Deno.test("a place imports only from those before it", () => {
  const upward = [...IMPORTS].flatMap(([file, imports]) =>
    imports.filter((other) => layerOf(other) > layerOf(file)).map((other) => `${file} -> ${other}`)
  );
  assert.deepEqual(upward, []);
});

Deno.test("no import is part of a cycle", () => {
  assert.deepEqual(cyclesIn(IMPORTS), []);
});

Deno.test("only the engine imports ONNX Runtime", () => {
  const importers = SOURCES.filter((file) =>
    SPECIFIERS.get(file)!.some((x) => x.startsWith("onnxruntime"))
  );
  assert.deepEqual(importers, ["lib/engine/native/folder.ts"]);
});

Deno.test("a small run imports none of Node's slow modules", () => {
  // The bundle has stand-ins for these.
  const reached = new Set(["cli/embedded.ts", "lib/engine/native/folder.ts"]);
  const slow: string[] = [];
  const visit = (file: string) => {
    if (reached.has(file) || !SPECIFIERS.has(file)) return;
    reached.add(file);
    const code = readFileSync(join(ROOT, file), "utf8");
    for (const [, x] of code.matchAll(/^(?:import|export) (?!type )[^;]*? from "(.+)";$/gm)) {
      if (x.startsWith(".")) visit(posix.join(dirname(file), x));
      if (/^node:(child_process|crypto|fs|process|stream|zlib)/.test(x)) slow.push(`${file}: ${x}`);
    }
  };
  const starts = ["cli/main.ts", "cli/run/mod.ts", "cli/batches/mod.ts", "lib/manifest/write.ts"];
  starts.forEach(visit);
  assert.ok(reached.has("lib/generators/catalogue.ts"));
  assert.deepEqual(slow, []);
});

Deno.test("one adapter a package reaches into its private files", () => {
  const reaches = [...SPECIFIERS].flatMap(([file, specifiers]) =>
    specifiers.flatMap((x) => /^([^.].*?)\/(?:src|dist)\//.exec(x)?.[1] ?? [])
      .map((name) => ({ name, file }))
  );
  for (const [name, found] of Map.groupBy(reaches, ({ name }) => name)) {
    const files = [...new Set(found.map(({ file }) => file))];
    assert.equal(files.length, 1, `${name} is reached into by ${files.join(", ")}`);
  }
});

Deno.test(`no folder has more than ${MOST_FILES} source files`, () => {
  const crowded = [...Map.groupBy(SOURCES, (file) => dirname(file))]
    .filter(([, files]) => files.length > MOST_FILES);
  assert.deepEqual(crowded.map(([folder]) => folder), []);
});
