import { join } from "node:path";
import { composeJobs } from "../../lib/config/mod.ts";
import { fitFile } from "../../lib/fit/mod.ts";
import { sampleJob } from "../../lib/plan/sample.ts";

export async function fitText(text: string) {
  const folder = Deno.makeTempDirSync();
  try {
    Deno.writeTextFileSync(join(folder, "data.csv"), text);
    return await fitFile(join(folder, "data.csv"));
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

interface Shape {
  steps: number;
  series?: number;
  /** The hours between steps. Without it there are no dates. */
  hours?: number;
}

/** Fits a long table of what `fields` make, from Monday 2024-01-01. */
export async function fitFields(fields: object, { steps, series = 1, hours }: Shape) {
  const generator = { _target_: "datagen.Formula", fields };
  const dates = hours ? { start: "2024-01-01", freq: `${hours}h` } : {};
  const text = JSON.stringify({ generator, seq_len: steps, batch_size: series, ...dates });
  const [job] = composeJobs({ file: "-", text, overrides: [] });
  const made = await sampleJob(job, series);
  const lines = Array.from({ length: series * steps }, (_, i) => {
    const t = i % steps;
    const time = hours ? new Date(Date.UTC(2024, 0, 1, t * hours)).toISOString().slice(0, 19) : t;
    const values = made.tensors.map(({ data, mask }) => mask?.[i] ? "" : data[i]);
    return [`shop${Math.floor(i / steps)}`, time, ...values].join();
  });
  const header = ["unique_id", hours ? "ds" : "step", ...made.fields.map(({ name }) => name)];
  return await fitText([header.join(), ...lines].join("\n"));
}
