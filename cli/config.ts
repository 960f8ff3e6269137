import { type Job, toJson, toYaml } from "../lib/config/mod.ts";
import { loadJobs } from "./jobs.ts";
import { print } from "./print.ts";

export interface ConfigOptions {
  readonly configDir?: string;
  readonly multirun?: boolean;
  readonly resolve?: boolean;
  readonly json?: boolean;
  readonly explain?: string;
  readonly plugin?: string[];
}

function render(job: Job, { resolve, json, explain }: ConfigOptions): string {
  const { multirun } = job.hydra;
  if (explain !== undefined) {
    const heading = multirun ? `# job ${job.number}: ${job.overrides.join(" ")}\n` : "";
    return heading + job.explain(explain);
  }
  const value = resolve ? job.resolve() : job.config;
  if (multirun) return toJson(value);
  return json ? toJson(value, 2) : toYaml(value);
}

/** Prints the composed config, or a JSON line for each job of a sweep. */
export async function config(
  file: string,
  overrides: string[],
  options: ConfigOptions,
): Promise<void> {
  const jobs = await loadJobs(file, overrides, options);
  // All are rendered first, so that a job that fails leaves no partial output.
  for (const text of jobs.map((job) => render(job, options))) print(text);
}
