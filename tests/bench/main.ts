/**
 * Runs datagen and its peers in turn, and prints Markdown tables. Arguments pick suites by name, and
 * `--rounds N` takes each median from N runs.
 */
import { cpus, totalmem } from "node:os";
import { type Result, SUITE_NAMES } from "./measure.ts";
import { shapes, shortRows } from "./suites/shapes.ts";
import * as whole from "./suites/throughput.ts";

const SUITES: Record<string, () => Promise<Result[]>> = {
  one_thread: async () => await (await import("./suites/one_thread.ts")).default(),
  release_1: whole.release1,
  workloads: whole.workloads,
  disk: whole.disk,
  fixture: whole.fixture,
  parquet: whole.parquet,
  memory: whole.memory,
  threads: whole.threads,
  short_rows: shortRows,
  shapes,
  batches: async () => await (await import("./suites/batches.ts")).default(),
  compose: async () => await (await import("./suites/compose.ts")).default(),
  eager: async () => await (await import("./suites/eager.ts")).default(),
  formula: async () => await (await import("./suites/formula.ts")).default(),
  growth: async () => await (await import("./suites/growth.ts")).default(),
  text: async () => await (await import("./suites/text.ts")).default(),
  reading: async () => await (await import("./suites/reading.ts")).default(),
  own_data: async () => await (await import("./suites/own_data.ts")).default(),
  kernel_synth: async () => await (await import("./suites/kernel_synth.ts")).default(),
  models: async () => await (await import("./suites/models.ts")).default(),
  configs: async () => await (await import("./suites/configs.ts")).default(),
  catalogue: async () => await (await import("./suites/catalogue.ts")).default(),
  laws: async () => await (await import("./suites/laws.ts")).default(),
  pretraining: async () => await (await import("./suites/pretraining.ts")).speed(),
  usefulness: async () => await (await import("./suites/pretraining.ts")).usefulness(),
};

const figure = (value: number) => Number(value.toPrecision(3));

function line({ work, ours, peer, unit, ratio, bar, atMost }: Result) {
  const met = bar === undefined || (atMost ? ratio <= bar : ratio >= bar);
  const goal = bar === undefined ? "" : `${atMost ? "≤" : "≥"} ${bar}${met ? "" : ", missed"}`;
  return `| ${work} | ${figure(ours)} ${unit} | ${figure(peer)} ${unit} | ${
    figure(ratio)
  } | ${goal} |`;
}

const unknown = SUITE_NAMES.find((name) => !(name in SUITES));
if (unknown) {
  throw new Error(`There is no suite "${unknown}", only ${Object.keys(SUITES).join(", ")}`);
}
console.log(
  `${cpus().length} x ${cpus()[0].model}, ${
    Math.round(totalmem() / 2 ** 30)
  } GiB, ${Deno.build.target}`,
);
for (const name of SUITE_NAMES.length ? SUITE_NAMES : Object.keys(SUITES)) {
  const lines = (await SUITES[name]()).map(line);
  console.log(
    `\n${name}\n\n| Work | datagen | Against | Ratio | Bar |\n| --- | --- | --- | --- | --- |\n${
      lines.join("\n")
    }`,
  );
}
