/** `verify` and `run --check`, for files and folders of parts alike. */
import { existsSync, statSync } from "node:fs";
import { basename, dirname } from "node:path";
import type { Job } from "../config/mod.ts";
import { InputError } from "../errors.ts";
import { HIDDEN_MANIFEST, partsFolderOf } from "../manifest/folder.ts";
import { MANIFEST_SUFFIX } from "../manifest/read.ts";
import { checkFiles, type Verdict, verifyFile } from "../manifest/verdict.ts";
import { tellSlips } from "../plan/keys/slips.ts";
import type { RunOptions } from "../run/options.ts";
import { readRuns, type Run } from "../run/run.ts";

/** The verdicts on a data file, a folder of parts, one part, or what a manifest describes. */
export async function* verifyPath(path: string, options: RunOptions = {}): AsyncGenerator<Verdict> {
  const whole = partsFolderOf(path);
  const isPart = basename(path).startsWith("part-") && !path.endsWith(MANIFEST_SUFFIX) &&
    !existsSync(path + MANIFEST_SUFFIX);
  const folder = whole ?? (isPart ? partsFolderOf(dirname(path)) : undefined);
  if (folder === undefined) {
    if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
      return yield await verifyFile(path, options);
    }
    throw new InputError("the folder has no manifest", {
      place: { file: path },
      hint: HIDDEN_MANIFEST,
    });
  }
  const { verifyFolder } = await import("./parts/verdict.ts");
  yield* verifyFolder(folder, options, whole === undefined ? basename(path) : undefined);
}

/** The number of parts that the run's output folder has, if it names one. */
async function shardsOf(run: Run): Promise<number | undefined> {
  if (run.settings.get("launcher") == null) return undefined;
  const { launcherOf } = await import("./launcher_key.ts");
  const { shards } = await launcherOf(run);
  return run.settings.output === undefined ? undefined : shards;
}

/** Whether each job's files are what it would write now. */
export async function* checkJobs(
  jobs: readonly Job[],
  { registry, signal, notify }: RunOptions = {},
): AsyncGenerator<Verdict> {
  tellSlips(jobs, notify);
  for (const run of await readRuns(jobs, registry)) {
    const shards = await shardsOf(run);
    if (shards === undefined) {
      yield* await checkFiles(run, signal);
    } else {
      const { checkFolder } = await import("./parts/verdict.ts");
      yield* checkFolder(run, shards, signal);
    }
  }
}
