import { decodeConfig, type Job } from "../../lib/config/mod.ts";
import type { Input } from "../../lib/formats/read/input.ts";
import { jobsOf } from "../../lib/manifest/jobs.ts";
import { sampleJob } from "../../lib/plan/sample.ts";
import { embeddedConfigs } from "../embedded.ts";
import { checkUse, type JobOptions, loadJobs } from "../jobs.ts";
import { loadPlugins } from "../plugins.ts";
import { DEFAULT_ROWS, kindOf, type Sample } from "./figure.ts";
import { chosen, type Selection } from "./file.ts";

/** The job of a pipe, which can't be opened again once its start has been looked at. */
async function pipedJobs(pipe: Input, overrides: string[], options: JobOptions): Promise<Job[]> {
  await loadPlugins(options.plugin);
  const text = decodeConfig(await pipe.stream().upTo(Infinity), pipe.name);
  return jobsOf({ file: "-", text, overrides, embedded: embeddedConfigs() });
}

/** Generates only the rows that will be drawn. */
export async function sampleConfig(
  source: string | Input,
  overrides: string[],
  options: JobOptions & Selection,
): Promise<Sample> {
  const [job] = typeof source === "string"
    ? await loadJobs(source, overrides, options)
    : await pipedJobs(source, overrides, options);
  await checkUse([job], options);
  const take = async (rows: number): Promise<Sample> => {
    const { fields, tensors, timed } = await sampleJob(job, rows);
    const indices = chosen(fields, options.field);
    return {
      fields: indices.map((i) => fields[i]),
      tensors: indices.map((i) => tensors[i]),
      timed,
    };
  };
  // Only the first rows tell whether they are series, of which a few will do, or examples.
  const sample = await take(options.rows ?? DEFAULT_ROWS.series);
  return options.rows || kindOf(sample) === "series" ? sample : take(DEFAULT_ROWS.examples);
}
