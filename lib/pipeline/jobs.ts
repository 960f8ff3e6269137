import { composeJobs, type Job, type JobRequest } from "../config/mod.ts";
import { configText, MANIFEST_SUFFIX, readManifest } from "./manifest_file.ts";
import { RUN_KEYS } from "./run_keys.ts";

export type Request = Omit<JobRequest, "openKeys" | "rootKey">;

/** The jobs of a config or a manifest, under a command line's overrides. */
export function jobsOf(request: Request): Job[] {
  const {
    file,
    text = file.endsWith(MANIFEST_SUFFIX) ? configText(readManifest(file)) : undefined,
  } = request;
  return composeJobs({ ...request, text, openKeys: RUN_KEYS, rootKey: "generator" });
}
