import assert from "node:assert/strict";
import { join } from "node:path";
import { run } from "../../mod.ts";
import { configIn, inFolder } from "../run/support.ts";
import { python } from "./python.ts";

/** Has `script` write its files, loads each into `back/`, and gives how many `script` finds right. */
async function roundTrips(
  folder: string,
  [interpreter, script]: [string, string],
  overridesOf: (name: string) => string[],
) {
  const call = async (command: string) => {
    const { success, stdout, stderr } = await new Deno.Command(interpreter, {
      args: [join(import.meta.dirname!, script), command],
      cwd: folder,
      env: { HF_HOME: join(folder, ".hub"), HF_HUB_OFFLINE: "1", HF_DATASETS_OFFLINE: "1" },
    }).output();
    assert.ok(success, new TextDecoder().decode(stderr));
    return new TextDecoder().decode(stdout);
  };
  await call("write");
  const names = [...Deno.readDirSync(folder)].map(({ name }) => name).filter((x) => x[0] !== ".");
  const config = configIn(folder, "{generator: {_target_: datagen.LoadSeries}, manifest: false}");
  for (const name of names) {
    const paths = [`+generator.path=${join(folder, name)}`, `output=${join(folder, "back", name)}`];
    await run(config, [...paths, ...overridesOf(name)], { notify: (text) => assert.fail(text) });
  }
  return (await call("compare")).trim().split("\n").length;
}

Deno.test("the long tables of pandas, polars and DuckDB come back with their types and lines", () =>
  inFolder(async (folder) => {
    assert.equal(await roundTrips(folder, [python(), "series_tables.py"], () => []), 9);
  }));

Deno.test("the lists of GluonTS and datasets become long tables of their times and values", () =>
  inFolder(async (folder) => {
    const loaders = Deno.env.get("DATAGEN_LOADERS_PYTHON") ?? python();
    const overrides = (
      name: string,
    ) => ["format=parquet", ...name.includes("gluonts") ? ["freq=h"] : []];
    assert.equal(await roundTrips(folder, [loaders, "series_lists.py"], overrides), 9);
  }));
