/** Holds files against their manifests and configs, by making them again in a temporary folder. */
import { createHash } from "node:crypto";
import { createReadStream, existsSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { type Job, toJson } from "../config/mod.ts";
import { demand, InputError } from "../errors.ts";
import { falseFileClaim } from "./claims.ts";
import { findDifference } from "./difference.ts";
import { jobsOf } from "./jobs.ts";
import { decidingConfig } from "./write.ts";
import { FOLDER_MANIFEST, MANIFEST_SUFFIX, partsFolderOf, readManifest } from "./read.ts";
import { isEndless, type Prepared, STDOUT } from "../plan/plan.ts";
import { loadedPath } from "../plan/rows.ts";
import { Staging } from "../run/staging.ts";
import type { RunOptions } from "../launch/sweep.ts";
import { readTasks, withPrepared } from "../run/run.ts";
import { requireRoom, writeJob, type Written } from "../run/write.ts";

/** What was found of one data file. It is sound unless there is a `fault`. */
export interface Verdict {
  readonly path: string;
  readonly fault?: string;
  /** Set where it is sound, though not the same to the byte. */
  readonly remark?: string;
}

export async function sha256Of(path: string): Promise<string> {
  const hash = createHash("sha256");
  for await (const block of createReadStream(path, { highWaterMark: 2 ** 20 })) hash.update(block);
  return hash.digest("hex");
}

/** Makes the job's files in a folder of their own, which is gone once `action` has seen them. */
export async function remade<T>(
  job: Prepared,
  signal: AbortSignal | undefined,
  action: (made: Written) => Promise<T>,
): Promise<T> {
  demand(!isEndless(job), "num_batches", "is null, so there is no whole file to compare");
  const folder = Deno.makeTempDirSync({ prefix: "datagen-" });
  const remove = (): void => Deno.removeSync(folder, { recursive: true });
  signal?.addEventListener("abort", remove);
  try {
    const place = (path: string): string => join(folder, basename(path));
    requireRoom(job, place(job.output));
    using staging = new Staging(signal);
    const made = await writeJob(job, { staging, measure: true, place });
    staging.commit(folder);
    return await action(made);
  } finally {
    signal?.removeEventListener("abort", remove);
    if (!signal?.aborted) remove();
  }
}

/** Compares the job's `index`-th file with the one just made. `promised` is its manifest's SHA-256. */
export async function judge(
  job: Prepared,
  made: Written,
  index: number,
  promised?: string,
): Promise<Verdict> {
  const { path, spec } = job.files[index];
  const fresh = made.files[index];
  const sha256 = await sha256Of(path);
  const intact = sha256 === promised;
  if (sha256 === fresh.digest.sha256) {
    return intact || !promised
      ? { path }
      : { path, fault: "its SHA-256 is not that in its manifest" };
  }
  const names = spec.format === "npy" ? [spec.fields[0].name] : [];
  const difference = await findDifference(path, fresh.path, names);
  if (intact && !difference) return { path, remark: "the same values, encoded differently" };
  if (intact && difference?.tolerable) {
    return { path, remark: `within the tolerance; ${difference.message}` };
  }
  return {
    path,
    fault: difference?.message ?? "its numbers are right, but its other bytes have changed",
  };
}

/** Whether a data file matches its manifest, and the manifest's config gives its values again. */
export async function verifyFile(
  file: string,
  { registry, signal }: RunOptions = {},
): Promise<Verdict> {
  const manifest = readManifest(file);
  const path = manifest.dataPath;
  if (!existsSync(path)) return { path, fault: "it is missing" };
  const [task] = await readTasks(jobsOf({ file: manifest.path, overrides: [] }), registry);
  const loaded = loadedPath(task.settings);
  if (loaded === STDOUT || (loaded !== undefined && resolve(loaded) === resolve(path))) {
    if (await sha256Of(path) !== manifest.sha256) {
      return { path, fault: "its SHA-256 is not that in its manifest" };
    }
    const origin = loaded === STDOUT ? "was made from stdin" : "replaced its own input";
    return { path, remark: `by its SHA-256 alone, as it ${origin}` };
  }
  return withPrepared(task, (job) => {
    const index = job.files.findIndex((output) => resolve(output.path) === resolve(path));
    if (index < 0) return { path, fault: "its manifest is that of another file" };
    return remade(job, signal, async (made) => {
      const verdict = await judge(job, made, index, manifest.sha256);
      return {
        ...verdict,
        path,
        fault: verdict.fault ?? falseFileClaim(manifest, job, made, index),
      };
    });
  });
}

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
    throw new InputError(`the folder has no ${FOLDER_MANIFEST}`, { place: { file: path } });
  }
  const { verifyFolder } = await import("../launch/parts/verdict.ts");
  yield* verifyFolder(folder, options, whole === undefined ? basename(path) : undefined);
}

/** The SHA-256 that `path` had when this very config made it, if its manifest says that it did. */
export function promisedBy(job: Prepared, path: string, rows: number): string | undefined {
  if (!existsSync(path + MANIFEST_SUFFIX)) return undefined;
  const { config, sha256 } = readManifest(path);
  return toJson(config) === toJson(decidingConfig(job, path, rows)) ? sha256 : undefined;
}

/** Whether each job's files are what it would write now. */
export async function* checkJobs(
  jobs: readonly Job[],
  { registry, signal }: RunOptions = {},
): AsyncGenerator<Verdict> {
  for (const task of await readTasks(jobs, registry)) {
    if (task.settings.get("launcher") != null) {
      const { checkFolder } = await import("../launch/parts/verdict.ts");
      const { shards } = await (await import("../launch/launcher_key.ts")).launcherOf(task);
      if (shards !== undefined && task.settings.output !== undefined) {
        yield* checkFolder(task, shards, signal);
        continue;
      }
    }
    yield* await withPrepared(task, async (job) => {
      if (task.settings.output === undefined || job.files[0].spec.piped) {
        throw new InputError("must name the file to check", { key: ["output"] });
      }
      const missing = job.files.filter(({ path }) => !existsSync(path));
      if (missing.length) return missing.map(({ path }) => ({ path, fault: "it is missing" }));
      return await remade(
        job,
        signal,
        (made) =>
          Array.fromAsync(
            job.files,
            ({ path }, i) => judge(job, made, i, promisedBy(job, path, made.rows)),
          ),
      );
    });
  }
}
