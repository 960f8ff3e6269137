import assert from "node:assert/strict";
import { extname, join } from "node:path";
import { run } from "../../mod.ts";
import { CONF, datagen } from "../cli/support.ts";
import { blocksOf } from "../docs/blocks.ts";
import { runBlocks } from "../docs/page.ts";
import { inShell, runIn, type Shell } from "../docs/shell.ts";
import { openReader } from "../../lib/formats/read/mod.ts";
import { numbers } from "../support.ts";
import { python } from "./python.ts";

const LOADERS = Deno.env.get("DATAGEN_LOADERS_PYTHON") ?? python();

async function runLoaders(shell: Shell, args: string[], input?: string) {
  const env = {
    ...shell.env,
    HF_HOME: join(shell.scratch, "hub"),
    HF_HUB_OFFLINE: "1",
    HF_DATASETS_OFFLINE: "1",
    PYTHONDONTWRITEBYTECODE: "1",
  };
  const { code, stdout, stderr } = await runIn({ ...shell, env }, [LOADERS, ...args], input);
  assert.equal(code, 0, stderr);
  return stdout;
}

async function valuesIn(path: string) {
  const file = await openReader(path);
  const chunks = await Array.fromAsync(file.chunks());
  file.close();
  return chunks.flatMap(({ tensors }) => numbers(tensors[0]));
}

/** The first extension is the preset's own. */
const PRESETS = {
  nixtla: { columns: ["unique_id", "ds", "y"], extensions: [".parquet", ".csv"] },
  gluonts: {
    columns: ["item_id", "start", "target"],
    extensions: [".arrow", ".parquet", ".jsonl"],
  },
  huggingface: { columns: ["id", "data"], extensions: [".parquet", ".arrow", ".jsonl"] },
};

/** `next` is the time after the last of the `steps`. */
const CONFIGS = [
  { name: "sine", overrides: [], freq: "D", steps: 256, next: "2024-09-13T00:00:00" },
  { name: "series", overrides: ["freq=h"], freq: "h", steps: 168, next: "2024-01-08T00:00:00" },
];

for (const { name, overrides, freq, steps, next } of CONFIGS) {
  Deno.test(`conf/${name}.yaml loads under every preset, with its values and times`, () =>
    inShell(async (shell) => {
      const write = async (...more: string[]) =>
        (await run(join(CONF, `${name}.yaml`), [...overrides, ...more]))[0];
      const values = await valuesIn(await write(`output=${shell.cwd}/plain.npy`));
      const files = [];
      for (const [preset, { columns, extensions: [usual, ...others] }] of Object.entries(PRESETS)) {
        const folder = join(shell.cwd, preset);
        const paths = [await write(`+preset=${preset}`, `hydra.run.dir=${folder}`)];
        assert.equal(extname(paths[0]), usual);
        for (const end of others) {
          paths.push(await write(`+preset=${preset}`, `output=${folder}${end}`));
        }
        files.push(...paths.map((path) => ({ preset, path, freq, columns })));
      }
      const script = join(import.meta.dirname!, "presets.py");
      const loaded = JSON.parse(await runLoaders(shell, [script], JSON.stringify(files)));
      for (const [i, { preset, path, columns }] of files.entries()) {
        const dated = preset === "huggingface" && overrides.includes("freq=h");
        assert.deepEqual(loaded[i].columns, dated ? columns.toSpliced(1, 0, "timestamp") : columns);
        assert.equal(loaded[i].values[0].length, steps, path);
        assert.deepEqual(loaded[i].values.flat(), values, path);
        if (preset !== "huggingface") assert.equal(loaded[i].next, next, path);
      }
    }));
}

Deno.test("the Python of docs/guides/forecasting.md runs", () =>
  inShell(async (shell) => {
    const blocks = blocksOf("docs/guides/forecasting.md");
    await runBlocks(shell, blocks);
    const [{ text }] = blocks.filter(({ language }) => language === "python");
    assert.match(
      await runLoaders(shell, ["-c", text]),
      /SeasonalNaive[^]*2024-01-01[^]*num_rows: 16/,
    );
  }));

Deno.test("GluonTS finds several features, covariates and static features", () =>
  inShell(async (shell) => {
    const config = join(shell.cwd, "shops.yaml");
    Deno.writeTextFileSync(
      config,
      `generator:
  _target_: timeseries.SequenceTimeSeries
  generators:
    target: { _target_: sequence.Arange, feature_size: 2 }
    price: { _target_: sequence.Full, value: 0.5 }
    region: { _target_: sequence.Full, value: 1 }
seq_len: 3
start: "2020-05-06"
columns:
  series: { format: "shop_{}" }
  price: feat_dynamic_real
  region: { name: feat_static_cat, labels: [north, south] }`,
    );
    const paths = ["arrow", "parquet", "jsonl"].map((end) => join(shell.cwd, `shops.${end}`));
    for (const path of paths) {
      await datagen(shell.cwd, "run", config, "+preset=gluonts", `output=${path}`);
    }
    const files = paths.map((path) => ({ preset: "multivariate", path, freq: "D" }));
    const script = join(import.meta.dirname!, "presets.py");
    const expected = {
      item_id: "shop_0",
      start: "2020-05-06",
      target: [[0, 1, 2], [0, 1, 2]],
      feat_dynamic_real: [[0.5, 0.5, 0.5]],
      feat_static_cat: [1],
    };
    const loaded = JSON.parse(await runLoaders(shell, [script], JSON.stringify(files)));
    assert.deepEqual(loaded, paths.map(() => expected));
  }));

Deno.test("statsforecast and GluonTS forecast the test week of conf/store_demand.yaml", () =>
  inShell(async (shell) => {
    for (const [preset, end] of [["nixtla", "parquet"], ["gluonts", "arrow"]]) {
      const overrides = ["part=train,test", `+preset=${preset}`, `output=\${part}.${end}`];
      await datagen(shell.cwd, "run", join(CONF, "store_demand.yaml"), "-m", ...overrides);
    }
    const script = join(import.meta.dirname!, "presets_stores.py");
    assert.deepEqual(JSON.parse(await runLoaders(shell, [script])), {
      nixtla: {
        columns: ["unique_id", "ds", "region", "holiday", "promotion", "y"],
        stores: 200,
        regions: ["north", "south", "west"],
        forecastIsOfTest: true,
        hoursArePandas: true,
        openingsDiffer: true,
        holidays: ["05-08", "05-09"],
        // Whether a holiday, and a promotion, was found to raise demand.
        effects: [false, true],
      },
      gluonts: {
        stores: 200,
        first: "store_000",
        regions: [0, 1, 2],
        covariatesFit: true,
        forecastIsOfTest: true,
        testStart: "2024-05-05 22:00",
      },
    });
  }));
