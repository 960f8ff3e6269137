/** Holds files against their manifests and configs, by making them again in a temporary folder. */
import { existsSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { toJson } from "../config/mod.ts";
import { demand } from "../errors.ts";
import { isSameFile } from "../paths.ts";
import { isEndless, type Plan, STDOUT } from "../plan/plan.ts";
import { guardOf } from "../run/guard.ts";
import type { RunOptions } from "../run/options.ts";
import { readRuns, type Run, variant, withPlan } from "../run/run.ts";
import { Staging } from "../run/staging.ts";
import { requireRoom, writePlan, type Written } from "../run/write.ts";
import { followsClock } from "../time/start.ts";
import { sha256Of } from "./checksum.ts";
import { falseFileClaim } from "./claims.ts";
import { findDifference } from "./difference.ts";
import { changedInput, inputHash, inputPaths } from "./input.ts";
import { jobsOf } from "./jobs.ts";
import { MANIFEST_SUFFIX, readManifest } from "./read.ts";
import { recordedStart } from "./recorded.ts";
import { decidingConfig } from "./write.ts";

/** What was found of one data file. It is sound unless there is a `fault`. */
export interface Verdict {
  readonly path: string;
  readonly fault?: string;
  /** Set where it is sound, though not the same to the byte. */
  readonly remark?: string;
}

/** Makes the job's files in a folder of their own, which is gone once `action` has seen them. */
async function remade<T>(
  plan: Plan,
  signal: AbortSignal | undefined,
  action: (made: Written) => Promise<T>,
): Promise<T> {
  demand(!isEndless(plan), "num_batches", "is null, so there is no whole file to compare");
  const folder = Deno.makeTempDirSync({ prefix: "datagen-" });
  const remove = (): void => Deno.removeSync(folder, { recursive: true });
  signal?.addEventListener("abort", remove);
  guardOf(signal)?.addScratch(folder);
  try {
    const place = (path: string): string => join(folder, basename(path));
    requireRoom(plan, place(plan.output));
    using staging = new Staging(signal);
    const made = await writePlan(plan, { staging, measure: true, place });
    staging.commit(folder);
    return await action(made);
  } finally {
    signal?.removeEventListener("abort", remove);
    if (!signal?.aborted) remove();
  }
}

/** Compares the job's `index`-th file with the one just made. `promised` is its manifest's SHA-256. */
export async function judge(
  plan: Plan,
  made: Written,
  index: number,
  promised?: string,
): Promise<Verdict> {
  const { path, spec } = plan.files[index];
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

/** The verdicts on the plan's files that are missing or, if none is, those that `judgeOne` gives. */
export async function judgeFiles(
  plan: Plan,
  signal: AbortSignal | undefined,
  judgeOne: (made: Written, index: number) => Promise<Verdict>,
): Promise<Verdict[]> {
  const missing = plan.files.filter(({ path }) => !existsSync(path));
  if (missing.length) return missing.map(({ path }) => ({ path, fault: "it is missing" }));
  return await remade(
    plan,
    signal,
    (made) => Array.fromAsync(plan.files, (_, i) => judgeOne(made, i)),
  );
}

/** Whether a data file matches its manifest, and the manifest's config gives its values again. */
export async function verifyFile(
  file: string,
  { registry, signal }: RunOptions = {},
): Promise<Verdict> {
  const manifest = readManifest(file);
  const path = manifest.dataPath;
  if (!existsSync(path)) return { path, fault: "it is missing" };
  const [run] = await readRuns(jobsOf({ file: manifest.path, overrides: [] }), registry);
  const changed = await changedInput(manifest.path, manifest.inputs ?? []);
  if (changed) return { path, fault: changed };
  const inputs = inputPaths(run);
  const isPiped = inputs.includes(STDOUT);
  if (isPiped || inputs.some((input) => isSameFile(input, path))) {
    if (await sha256Of(path) !== manifest.sha256) {
      return { path, fault: "its SHA-256 is not that in its manifest" };
    }
    const origin = isPiped ? "was made from stdin" : "replaced its own input";
    return { path, remark: `by its SHA-256 alone, as it ${origin}` };
  }
  return withPlan(run, (plan) => {
    const index = plan.files.findIndex((output) => resolve(output.path) === resolve(path));
    if (index < 0) return { path, fault: "its manifest is that of another file" };
    return remade(plan, signal, async (made) => {
      const verdict = await judge(plan, made, index, manifest.sha256);
      const fault = verdict.fault ?? falseFileClaim(manifest, plan, made, index);
      const hasChanged = manifest.input_sha256 && !manifest.inputs &&
        manifest.input_sha256 !== await inputHash(plan);
      if (!hasChanged) return { ...verdict, path, fault };
      const change = "its input has changed since it was made";
      return fault ? { path, fault: `${change}; ${fault}` } : { path, remark: change };
    });
  });
}

/** The SHA-256 that `path` had when this very config made it, if its manifest says that it did. */
export function promisedBy(plan: Plan, path: string, rows: number): string | undefined {
  if (!existsSync(path + MANIFEST_SUFFIX)) return undefined;
  const { config, sha256 } = readManifest(path);
  return toJson(config) === toJson(decidingConfig(plan, path, rows)) ? sha256 : undefined;
}

/** `run`, with `start: now` standing for the moment that its file's manifest has. */
function asOfManifest(run: Run, plan: Plan): Run {
  const [{ path }] = plan.files;
  if (!existsSync(path + MANIFEST_SUFFIX)) return run;
  const start = recordedStart(run.settings, readManifest(path).config);
  return variant(run, plan, { start, holidays: new Map() });
}

/** Whether the files of a run that is not cut into parts are what it would write now. */
export async function checkFiles(given: Run, signal?: AbortSignal): Promise<Verdict[]> {
  const run = followsClock(given.settings.get("start"))
    ? await withPlan(given, (plan) => asOfManifest(given, plan))
    : given;
  return withPlan(run, (plan) => {
    const isNamed = run.settings.output !== undefined && !plan.files[0].spec.piped;
    demand(isNamed, "output", "must name the file to check");
    return judgeFiles(plan, signal, (made, index) => {
      const promised = promisedBy(plan, plan.files[index].path, made.rows);
      return judge(plan, made, index, promised);
    });
  });
}
