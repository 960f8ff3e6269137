import { dirname } from "node:path";
import { decodeConfig, type Job } from "../lib/config/mod.ts";
import { embeddedKey } from "../lib/config/sources/files.ts";
import { InputError } from "../lib/errors.ts";
import { jobsOf, type Request } from "../lib/manifest/jobs.ts";
import { embeddedConfigs } from "./embedded.ts";
import { loadPlugins } from "./plugins.ts";

/** The flags of every command that takes a config. */
export interface JobOptions {
  readonly configDir?: string;
  readonly multirun?: boolean;
  readonly plugin?: readonly string[];
}

async function readStdin(): Promise<string> {
  if (Deno.stdin.isTerminal()) {
    throw new InputError("the config is to come from stdin, which is a terminal");
  }
  return decodeConfig(await new Response(Deno.stdin.readable).bytes(), "stdin");
}

/** The shipped configs. `+preset=` also finds the shipped presets beside a config in any `folder`. */
function shippedFor(folder: string, overrides: readonly string[]): ReadonlyMap<string, string> {
  const shipped = embeddedConfigs();
  if (!overrides.some((override) => override.startsWith("+preset="))) return shipped;
  const presets = [...shipped].filter(([path]) => path.startsWith("conf/preset/"))
    .map(([path, text]) => [embeddedKey(folder, path.slice("conf/".length)), text] as const);
  return new Map([...shipped, ...presets]);
}

/** For `export` and `plot`: checks the jobs as `run` would, and that `output` is none of their files. */
export async function checkUse(
  jobs: readonly Job[],
  { output, plugin }: JobOptions & { readonly output?: string },
): Promise<void> {
  const { tellSlips } = await import("../lib/plan/keys/slips.ts");
  const { refuseSecondPass } = await import("../lib/manifest/in_place.ts");
  const { Inputs } = await import("../lib/run/inputs.ts");
  tellSlips(jobs);
  await refuseSecondPass(jobs[0]);
  if (output !== undefined && output !== "-") {
    new Inputs(jobs, plugin).protect(output, ["--output"]);
  }
}

/** The jobs of a request, which may name the shipped configs. */
export function composedJobs(request: Request): Job[] {
  const { file, configDir, overrides } = request;
  return jobsOf({ ...request, embedded: shippedFor(configDir ?? dirname(file), overrides) });
}

export async function loadJobs(
  file: string,
  overrides: readonly string[],
  { configDir, multirun, plugin }: JobOptions,
): Promise<Job[]> {
  await loadPlugins(plugin);
  const text = file === "-" ? await readStdin() : undefined;
  return composedJobs({ file, text, overrides, configDir, multirun });
}
