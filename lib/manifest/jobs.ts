import { composeJobs, type Job, type JobRequest } from "../config/mod.ts";
import { InputError } from "../errors.ts";
import { expandHome } from "../paths.ts";
import { RUN_KEYS } from "../plan/keys/names.ts";
import { overrideAdvice } from "../plan/keys/override_advice.ts";
import { configText } from "./read.ts";

export type Request = Omit<JobRequest, "openKeys" | "namedKeys" | "rootKey">;

/** The jobs of a config, a manifest or a folder of parts, under a command line's overrides. */
export function jobsOf(request: Request): Job[] {
  const { overrides } = request;
  const file = expandHome(request.file);
  const configDir = request.configDir && expandHome(request.configDir);
  const text = request.text ?? configText(file, configDir !== undefined, overrides);
  try {
    return composeJobs({
      ...request,
      file,
      configDir,
      text,
      openKeys: RUN_KEYS,
      namedKeys: ["launcher"],
      rootKey: "generator",
    });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const hint = overrideAdvice(error, overrides);
    throw hint ? new InputError(error.reason, { ...error.details, hint }) : error;
  }
}
