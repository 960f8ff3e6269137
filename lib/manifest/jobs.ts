import { composeJobs, type Job, type JobRequest } from "../config/mod.ts";
import { RUN_KEYS } from "../plan/keys/names.ts";
import { configText } from "./read.ts";

export type Request = Omit<JobRequest, "openKeys" | "namedKeys" | "rootKey">;

/** The jobs of a config, a manifest or a folder of parts, under a command line's overrides. */
export function jobsOf(request: Request): Job[] {
  const { file, configDir, overrides } = request;
  const text = request.text ?? configText(file, configDir !== undefined, overrides);
  return composeJobs({
    ...request,
    text,
    openKeys: RUN_KEYS,
    namedKeys: ["launcher"],
    rootKey: "generator",
  });
}
