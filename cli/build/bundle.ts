import { readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { embeddedConfigs } from "../embedded.ts";
import { ROOT, runTool, withTempFolder } from "./tools.ts";

/** The bundle's entry points, and their sources. All else is in chunks that they share. */
export const ENTRIES = {
  "main.js": "cli/main.ts",
  "worker.js": "lib/run/worker.ts",
  "watchdog.js": "cli/watchdog/thread.ts",
  "mod.js": "mod.ts",
} as const;

/** Lets a plugin import "datagen", and keeps Deno from looking for the user's own config. */
const RUNTIME_CONFIG = {
  imports: { datagen: "./mod.js" },
  // Otherwise Deno reads the configs of the folders above the cache, in search of a workspace.
  workspace: [],
  lock: false,
  nodeModulesDir: "none",
  // Otherwise Deno reads and hashes every chunk at start, needed or not.
  unstable: ["lazy-dynamic-imports"],
};

const BUNDLE = ["bundle", "--no-config", "--import-map=imports.json", "--lock=deno.lock"];

function sourceUrl(path: string): string {
  return pathToFileURL(join(ROOT, path)).href;
}

/** The project's imports, with the modules that differ in the bundle swapped. */
async function importMap(work: string): Promise<string> {
  const configs = JSON.stringify([...embeddedConfigs()]);
  await Deno.writeTextFile(
    join(work, "embedded.js"),
    `export const embeddedConfigs = () => new Map(${configs});`,
  );
  const imports: Record<string, string> = {
    [sourceUrl("cli/embedded.ts")]: "./embedded.js",
    [sourceUrl("lib/engine/native/folder.ts")]: sourceUrl("cli/build/library.ts"),
  };
  const project = JSON.parse(await Deno.readTextFile(join(ROOT, "deno.json")));
  for (const [name, target] of Object.entries<string>(project.imports)) {
    imports[name] = target.startsWith(".") ? sourceUrl(target) : target;
    // deno.json implies a package's subpaths; an import map must name them.
    if (target.startsWith("npm:")) imports[`${name}/`] = `npm:/${target.slice(4)}/`;
  }
  // Its build for Node is CommonJS, which is bundled whole, and loads `node:process`.
  imports.yaml = new URL("../browser/index.js", import.meta.resolve("yaml")).href;
  const scopes = { [sourceUrl("lib/plan/plugin.ts")]: { zod: "./whole_zod.js" } };
  return JSON.stringify({ imports, scopes });
}

/**
 * Plugins are handed all of zod, with its messages in fifty languages. They get a copy of their own,
 * so that a run without them loads only what datagen uses. Schemas of two copies work together.
 */
async function copyZod(work: string): Promise<void> {
  await Deno.writeTextFile(join(work, "zod.js"), 'export * from "zod";');
  await runTool(Deno.execPath(), [...BUNDLE, "--output=whole_zod.js", "zod.js"], { cwd: work });
}

/** commander imports these slow modules whole, and needs them only for help, if at all. */
const SLOW_IMPORT = /import (\w+) from ("node:(?:child_process|fs|process)");/g;
const ON_FIRST_USE =
  "var $1 = new Proxy({}, { get: (_, key) => globalThis.process.getBuiltinModule($2)[key] });";

/** Deno's `require` for bundles, which would load `node:module` at every start. */
const EAGER_REQUIRE = /^import \{ createRequire as .*\nvar __require = .*/m;
const LAZY_REQUIRE = "var __require = (name) => globalThis.process.getBuiltinModule(name);";

/** The bundler renames a class that refers to itself. */
const RENAMED_CLASS = /^var (\w+) = class _\1\b.*\{$/gm;

/** The paths by which it labels modules, which would tie a build to the machine that made it. */
const SOURCE_PATH = /(?<=^\/\/ ).*\/.*\.\w+$|(?<=__commonJS\(\{\n {2}").*(?="\()/gm;

/** Mends what the bundler leaves undone. */
function mend(code: string): string {
  const mended = code.replaceAll('"./worker.ts"', '"./worker.js"')
    .replaceAll('"./watchdog/thread.ts"', '"./watchdog.js"')
    .replace(SLOW_IMPORT, ON_FIRST_USE)
    .replace(EAGER_REQUIRE, LAZY_REQUIRE)
    .replace(SOURCE_PATH, "")
    .replace(RENAMED_CLASS, '$& static name = "$1";');
  // A chunk may be empty, which the launcher would take for damage.
  return mended || "\n";
}

/** Removes the source maps from `folder`, and gives the paths of the sources that they name. */
function takeSources(folder: string): string[] {
  const maps = readdirSync(folder).filter((name) => name.endsWith(".map"));
  return maps.flatMap((name) => {
    const path = join(folder, name);
    const { sources } = JSON.parse(Deno.readTextFileSync(path)) as { sources: string[] };
    Deno.removeSync(path);
    return sources.map((source) => resolve(folder, decodeURIComponent(source)));
  });
}

/**
 * Writes the program to `folder`, flat, with a chunk for each lazily imported part. It is not
 * minified, as giving the functions their names back would take longer than reading more text.
 * Returns the paths of the files that went into it.
 */
export function bundle(folder: string): Promise<string[]> {
  return withTempFolder(async (work) => {
    // The output mirrors the entry points' folders, so they are re-exported from a single one.
    for (const [name, source] of Object.entries(ENTRIES)) {
      const code = `export * from ${JSON.stringify(sourceUrl(source))};`;
      await Deno.writeTextFile(join(work, name), code);
    }
    await Deno.writeTextFile(join(work, "imports.json"), await importMap(work));
    await Deno.copyFile(join(ROOT, "deno.lock"), join(work, "deno.lock"));
    await copyZod(work);
    await runTool(Deno.execPath(), [
      ...BUNDLE,
      `--outdir=${folder}`,
      "--code-splitting",
      "--sourcemap=external",
      ...Object.keys(ENTRIES),
    ], { cwd: work });
    const sources = takeSources(folder);
    for (const { name } of [...Deno.readDirSync(folder)]) {
      const path = join(folder, name);
      await Deno.writeTextFile(path, mend(await Deno.readTextFile(path)));
    }
    await Deno.writeTextFile(join(folder, "deno.json"), JSON.stringify(RUNTIME_CONFIG));
    return sources;
  });
}
