import type { Job } from "../../lib/config/mod.ts";
import { InputError } from "../../lib/errors.ts";
import { PipeClosed } from "../../lib/formats/mod.ts";
import { feedJobs } from "../../lib/launch/feed.ts";
import type { JobOptions } from "../jobs.ts";
import { tell } from "../print.ts";

/** `run --rate`. A feed leaves nothing to clean up, so a signal itself ends it. */
export async function feed(
  jobs: readonly Job[],
  options: JobOptions & { readonly rate?: string; readonly check?: boolean },
): Promise<void> {
  const rate = Number(options.rate);
  if (!(rate > 0 && rate < Infinity)) {
    throw new InputError(`--rate: expected steps a second, above 0, and got "${options.rate}"`, {
      hint: "--rate 10 gives ten a second, and --rate 0.5 one every two seconds",
    });
  }
  if (options.check) throw new InputError("--rate cannot go with --check, which writes nothing");
  try {
    await feedJobs(jobs, rate, { notify: tell, plugins: options.plugin });
  } catch (error) {
    if (!(error instanceof PipeClosed)) throw error;
  }
}
