import { InputError } from "../lib/errors.ts";
import { openFile } from "../lib/formats/mod.ts";
import { exportedModel } from "../lib/pipeline/export.ts";
import { defaultRegistry } from "../lib/pipeline/registry.ts";
import { locating, lookupOf, readSettings } from "../lib/pipeline/settings.ts";
import { type JobOptions, loadJobs } from "./jobs.ts";
import { print } from "./print.ts";

export async function exportModel(
  file: string,
  overrides: string[],
  options: JobOptions & { readonly output: string },
): Promise<void> {
  const [job, ...others] = await loadJobs(file, overrides, options), { output } = options;
  if (others.length) throw new InputError("a sweep has a graph for each job, and export takes one");
  const bytes = await locating(
    job,
    () => exportedModel(readSettings(defaultRegistry, lookupOf(job))),
  );
  const sink = await openFile(output, { hash: false });
  try {
    await sink.write(bytes);
    await sink.commit();
  } finally {
    sink.discard();
  }
  print(output);
}
