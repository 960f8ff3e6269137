import { decodeConfig, type Job } from "../../lib/config/mod.ts";
import type { Input } from "../../lib/formats/read/input.ts";
import { jobsOf } from "../../lib/manifest/jobs.ts";
import { readColumns } from "../../lib/plan/keys/columns.ts";
import { locating } from "../../lib/plan/keys/settings.ts";
import { sampleJob } from "../../lib/plan/sample.ts";
import { embeddedConfigs } from "../embedded.ts";
import { checkUse, type JobOptions, loadJobs } from "../jobs.ts";
import { loadPlugins } from "../plugins.ts";
import { chosen, type Selection } from "./file.ts";
import { DEFAULT_ROWS, kindOf, type Sample } from "./sample.ts";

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
  const columns = await locating(job, () => Promise.resolve(readColumns(job.get(["columns"]))));
  // Only the first rows tell whether they are series, of which a few will do, or examples.
  const first = await sampleJob(job, options.rows ?? DEFAULT_ROWS.series);
  const fields = chosen(first.fields, options.field).map((i) => first.fields[i]);
  const isEnough = options.rows || kindOf({ fields, timed: first.timed }) === "series";
  const sample = isEnough ? first : await sampleJob(job, DEFAULT_ROWS.examples);
  return { ...sample, columns, chosen: fields.map(({ name }) => name) };
}
