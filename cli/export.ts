import { InputError } from "../lib/errors.ts";
import { isTerminal, openFile, openStdout, PipeClosed } from "../lib/formats/mod.ts";
import { prepare } from "../lib/generators/generator.ts";
import { exportedModel } from "../lib/plan/export.ts";
import { locating, settingsOf } from "../lib/plan/keys/settings.ts";
import { STDOUT } from "../lib/plan/plan.ts";
import { defaultRegistry } from "../lib/plan/registry.ts";
import { checkUse, type JobOptions, loadJobs } from "./jobs.ts";
import { print } from "./print.ts";
import { interruption } from "./signals.ts";

async function toStdout(bytes: Uint8Array): Promise<void> {
  try {
    await openStdout().write(bytes);
  } catch (error) {
    if (!(error instanceof PipeClosed)) throw error;
  }
}

export async function exportModel(
  file: string,
  overrides: string[],
  options: JobOptions & { readonly output: string },
): Promise<void> {
  const [job, ...others] = await loadJobs(file, overrides, options);
  const { output } = options;
  if (others.length) throw new InputError("a sweep has a graph for each job, and export takes one");
  await checkUse([job], options);
  const bytes = await locating(job, async () => {
    const settings = settingsOf(job, defaultRegistry);
    await prepare([settings.generator, settings.transforms]);
    return exportedModel(settings);
  });
  const piped = output === STDOUT;
  if (piped ? Deno.stdout.isTerminal() : isTerminal(output)) {
    throw new InputError(`a model is binary, and ${piped ? "stdout" : output} is a terminal`, {
      hint: "pipe or redirect it, or give -o a file",
    });
  }
  if (piped) return await toStdout(bytes);
  await interruption();
  const sink = await openFile(output, { hash: false });
  try {
    await sink.write(bytes);
    await sink.commit();
  } finally {
    sink.discard();
  }
  print(output);
}
