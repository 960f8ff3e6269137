/**
 * `deno task pin NAME CHECKOUT` writes the pin of a release to fixtures/NAME. CHECKOUT holds the
 * release's source, with its executable built. A pin is never made again, nor edited.
 */
import { existsSync, globSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { listingOf, loadCheckout } from "./listing.ts";
import { contentsOf, FIXTURES, interfaceOf, load, type Reading } from "./pin.ts";
import { CONFIGS, EXPORTS, FILES, PARTS } from "./runs.ts";

const [name, source] = Deno.args;
if (!source) throw new Error("Usage: deno task pin NAME CHECKOUT");
const folder = join(FIXTURES, name);
if (existsSync(folder)) throw new Error(`Release ${name} is pinned already`);
const checkout = await loadCheckout(resolve(source));
const { api } = checkout;

function datagen(...args: string[]) {
  const executable = join(checkout.root, "dist", "datagen");
  const { success, stdout } = new Deno.Command(executable, { args, cwd: folder, stderr: "inherit" })
    .outputSync();
  if (!success) throw new Error(`datagen ${args.join(" ")} failed`);
  return stdout;
}

/** JSON with a line for each item of the first `depth` levels. */
function spread(value: unknown, depth: number): string {
  if (depth === 0 || typeof value !== "object" || value === null) return JSON.stringify(value);
  if (Array.isArray(value)) return `[\n${value.map((x) => spread(x, depth - 1)).join(",\n")}\n]`;
  const lines = Object.entries(value)
    .map(([key, item]) => `${JSON.stringify(key)}: ${spread(item, depth - 1)}`);
  return `{\n${lines.join(",\n")}\n}`;
}

function save(file: string, value: unknown) {
  writeFileSync(join(folder, file), `${spread(value, 2)}\n`);
}

/** Ends the process once the first part is made, as a kill would. */
function makeUnfinishedFolder() {
  const plugin = Deno.makeTempFileSync({ suffix: ".js" });
  writeFileSync(
    plugin,
    `import { existsSync } from "node:fs";
    const stop = () => existsSync("unfinished.parquet/part-00000-of-00003.parquet") && Deno.exit();
    export default ({ registry }) =>
      registry.register({ name: "pin.Stop", kind: "handler", create: () => stop });`,
  );
  const callbacks = "callbacks=[{event:rows_written,handler:{_target_:pin.Stop}}]";
  datagen("run", ...PARTS, "output=unfinished.parquet", callbacks, "--plugin", plugin);
  rmSync(plugin);
  // A temporary file is named after the machine.
  for (const file of globSync("unfinished.parquet/{,*/}.datagen-*", { cwd: folder })) {
    rmSync(join(folder, file));
  }
}

async function readings() {
  const paths = globSync(["files/*", "finished.parquet/part-*"], { cwd: folder })
    .filter((path) => !path.endsWith(".manifest.json")).sort();
  const found: Record<string, Reading> = {};
  for (const path of paths) {
    const report = JSON.parse(new TextDecoder().decode(datagen("inspect", path, "--json")));
    found[path] = { fields: await load(api, join(folder, path)), report };
  }
  return found;
}

/** One file is saved by a run, and one by the library, with the values that JSON lacks. */
function makeRecords() {
  const handler = "{_target_:datagen.SaveRecords,path:records/run.json}";
  const callbacks = `callbacks=[{event:job_completed,handler:${handler}}]`;
  datagen("run", "several.yaml", "output=-", "format=csv", callbacks);

  const manager = new api.RecordManager([
    new api.MinScalarRecord("loss", { maxSize: 2, elements: [[0, 0.25]] }),
    new api.MaxScalarRecord("accuracy"),
  ]);
  manager.getRecord("loss").update([[1, 0.125], [2, 0.5], [3, 0.75]]);
  manager.getRecord("odd").update([[0, NaN], [1, -Infinity], [2, -0]]);
  save("records/library.json", manager.stateDict());

  return Object.fromEntries(["records/run.json", "records/library.json"].map((file) => {
    const restored = new api.RecordManager();
    restored.loadStateDict(JSON.parse(Deno.readTextFileSync(join(folder, file))));
    return [file, contentsOf(restored)];
  }));
}

mkdirSync(folder, { recursive: true });
for (const [file, config] of Object.entries(CONFIGS)) save(file, config);
for (const [output, words] of Object.entries(FILES)) {
  datagen("run", ...words.split(" "), `output=files/${output}`);
}
datagen("run", ...PARTS, "output=finished.parquet");
makeUnfinishedFolder();
save("readings.json", await readings());
save("records.json", makeRecords());
const models = EXPORTS.map((config) => [config, interfaceOf(datagen("export", config, "-o", "-"))]);
save("exports.json", Object.fromEntries(models));
save("listing.json", listingOf(checkout));
