/** Holds files against their manifests and configs, by making them again in a temporary folder. */
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { type ConfigMap, toJson } from "../config/mod.ts";
import { demand } from "../errors.ts";
import { isSameFile } from "../paths.ts";
import { type Plan, STDOUT } from "../plan/plan.ts";
import type { RunOptions } from "../run/options.ts";
import { readRuns, type Run, variant, withPlan } from "../run/run.ts";
import type { Written } from "../run/write.ts";
import { followsClock } from "../time/start.ts";
import { VERSION } from "../version.ts";
import { sha256Of } from "./checksum.ts";
import { falseFileClaim } from "./claims.ts";
import { changedInput, inputHash, inputPaths } from "./input.ts";
import { jobsOf } from "./jobs.ts";
import { judge, Verdict } from "./judge.ts";
import { type Manifest, MANIFEST_SUFFIX, readManifest } from "./read.ts";
import { recordedStart } from "./recorded.ts";
import { remade } from "./remake.ts";
import { decidingConfig } from "./write.ts";

export type { Verdict };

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

/** A file that is as an earlier release left it may differ because a result has been corrected. */
async function upgradeAdvice(
  { datagen_version: version, dataPath, sha256 }: Manifest,
): Promise<string> {
  if (version === undefined || version === VERSION || await sha256Of(dataPath) !== sha256) {
    return "";
  }
  return `\n  datagen ${version} made it: if its result is one that docs/upgrading.md lists as corrected, run its manifest`;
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
      const verdict = await judge({ plan, made, index, signal }, manifest);
      const difference = verdict.fault && verdict.fault + await upgradeAdvice(manifest);
      const fault = difference ?? falseFileClaim(manifest, plan, made, index);
      const hasChanged = manifest.input_sha256 && !manifest.inputs &&
        manifest.input_sha256 !== await inputHash(plan);
      if (!hasChanged) return { ...verdict, path, fault };
      const change = "its input has changed since it was made";
      return fault ? { path, fault: `${change}; ${fault}` } : { path, remark: change };
    });
  });
}

/** `config` as on any device, which changes only the rounding. */
export function onAnyDevice(config: ConfigMap): ConfigMap {
  return new Map([...config].filter(([key]) => key !== "device"));
}

/** The manifest of `path`, if it says that the plan's config made the file, on any device. */
function manifestFor(plan: Plan, path: string, rows: number): Manifest | undefined {
  if (!existsSync(path + MANIFEST_SUFFIX)) return undefined;
  const manifest = readManifest(path);
  const wanted = onAnyDevice(decidingConfig(plan, path, rows));
  return toJson(onAnyDevice(manifest.config)) === toJson(wanted) ? manifest : undefined;
}

/** The SHA-256 that `path` had when this very config made it, if its manifest says that it did. */
export function promisedBy(plan: Plan, path: string, rows: number): string | undefined {
  const manifest = manifestFor(plan, path, rows);
  return manifest?.config.has("device") === plan.settings.isPortable ? manifest.sha256 : undefined;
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
      const manifest = manifestFor(plan, plan.files[index].path, made.rows);
      return judge({ plan, made, index, signal }, manifest);
    });
  });
}
