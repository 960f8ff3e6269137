/** Runs datagen and its peers in turn, and prints Markdown tables. Arguments pick suites by name. */
import { cpus, totalmem } from "node:os";
import type { Result } from "./measure.ts";
import * as whole from "./throughput.ts";

const SUITES: Record<string, () => Promise<Result[]>> = {
  workloads: whole.workloads,
  disk: whole.disk,
  fixture: whole.fixture,
  parquet: whole.parquet,
  memory: whole.memory,
  threads: whole.threads,
  shapes: whole.shapes,
  batches: async () => await (await import("./batches.ts")).default(),
  compose: async () => await (await import("./compose.ts")).default(),
  eager: async () => await (await import("./eager.ts")).default(),
  formula: async () => await (await import("./formula.ts")).default(),
  growth: async () => await (await import("./growth.ts")).default(),
  text: async () => await (await import("./text.ts")).default(),
  reading: async () => await (await import("./reading.ts")).default(),
  own_data: async () => await (await import("./own_data.ts")).default(),
  kernel_synth: async () => await (await import("./kernel_synth.ts")).default(),
  models: async () => await (await import("./models.ts")).default(),
  configs: async () => await (await import("./configs.ts")).default(),
  catalogue: async () => await (await import("./catalogue.ts")).default(),
  pretraining: async () => await (await import("./pretraining.ts")).speed(),
  usefulness: async () => await (await import("./pretraining.ts")).usefulness(),
  laws: async () => await (await import("./laws.ts")).default(),
};

const figure = (value: number) => Number(value.toPrecision(3));

function line({ work, ours, peer, unit, ratio, bar, atMost }: Result) {
  const met = bar === undefined || (atMost ? ratio <= bar : ratio >= bar);
  const goal = bar === undefined ? "" : `${atMost ? "≤" : "≥"} ${bar}${met ? "" : ", missed"}`;
  return `| ${work} | ${figure(ours)} ${unit} | ${figure(peer)} ${unit} | ${
    figure(ratio)
  } | ${goal} |`;
}

const unknown = Deno.args.find((name) => !(name in SUITES));
if (unknown) {
  throw new Error(`There is no suite "${unknown}", only ${Object.keys(SUITES).join(", ")}`);
}
console.log(
  `${cpus().length} x ${cpus()[0].model}, ${
    Math.round(totalmem() / 2 ** 30)
  } GiB, ${Deno.build.target}`,
);
for (const name of Deno.args.length ? Deno.args : Object.keys(SUITES)) {
  const lines = (await SUITES[name]()).map(line);
  console.log(
    `\n${name}\n\n| Work | datagen | Against | Ratio | Bar |\n| --- | --- | --- | --- | --- |\n${
      lines.join("\n")
    }`,
  );
}
