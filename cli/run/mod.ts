import { PipeClosed } from "../../lib/formats/mod.ts";
import { runJobs } from "../../lib/launch/jobs.ts";
import { type JobOptions, loadJobs } from "../jobs.ts";
import { print, tell } from "../print.ts";
import { Progress } from "./progress.ts";
import { interruption, interruptionOfFiles, waitForListeners } from "../signals.ts";

export async function run(
  file: string,
  overrides: string[],
  options: JobOptions & { readonly check?: boolean; readonly rate?: string },
): Promise<void> {
  const jobs = await loadJobs(file, overrides, options);
  if (options.rate !== undefined) return await (await import("./feed.ts")).feed(jobs, options);
  const isPlain = jobs.length === 1 && jobs[0].get(["launcher"]) == null && !options.check;
  const signal = isPlain ? interruptionOfFiles() : await interruption();
  if (options.check) return await (await import("../verify.ts")).check(jobs, signal);

  const progress = new Progress();
  // Rows that go to the terminal show their own progress.
  const quiet = Deno.stdout.isTerminal() && jobs[0].get(["output"]) === "-";
  signal.addEventListener("abort", () => progress.clear());
  try {
    const paths = runJobs(jobs, {
      events: quiet ? undefined : progress.events,
      signal,
      notify(message) {
        progress.clear();
        tell(message);
      },
      status: (line) => progress.show(line),
      async command() {
        // Tasks are about to be submitted, and only the listeners can cancel them.
        waitForListeners();
        return (await import("../self.ts")).selfCommand();
      },
      plugins: options.plugin,
    });
    for await (const path of paths) {
      progress.clear();
      print(path);
    }
  } catch (error) {
    if (!(error instanceof PipeClosed)) throw error;
  } finally {
    progress.clear();
  }
}
