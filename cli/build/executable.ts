import { Command, Option } from "commander";
import { dirname, join, resolve } from "node:path";
import { RunError } from "../../lib/errors.ts";
import { bundle } from "./bundle.ts";
import { compile } from "./compile.ts";
import { writeLauncher } from "./launcher.ts";
import {
  addRuntime,
  copyNative,
  type CudaSource,
  hasCudaProvider,
  installCudaProvider,
} from "./native.ts";
import { NOTICES, noticesFor } from "./notices.ts";
import { isHost, PLATFORMS, type Target } from "./platforms.ts";
import { smokeTest } from "./smoke.ts";
import { withTempFolder } from "./tools.ts";

export interface BuildOptions {
  readonly way: "auto" | "compile" | "launcher";
  readonly cuda?: CudaSource;
  /** Without one, the build is for this machine, from the Deno that is running. */
  readonly target?: Target;
}

const HAS_SHELL = Deno.build.os !== "windows";

export const FILE_NAME: string = HAS_SHELL ? "datagen" : "datagen.exe";

/** A task's command line, with the flags `--way` and `--cuda`. */
export function buildCommand(task: string): Command {
  const way = new Option("--way <way>", "auto is the launcher, and deno compile on Windows");
  const cuda = new Option("--cuda [source]", "download the CUDA provider, for source runs too");
  return new Command(`deno task ${task}`)
    .addOption(way.choices(["auto", "compile", "launcher"]).default("auto"))
    .addOption(cuda.choices(["nuget", "pypi"]).preset("nuget"))
    .exitOverride(({ exitCode }) => Deno.exit(exitCode === 0 ? 0 : 2));
}

/** Packs the bundle in `app` into `draft`, with what runs it. Returns the way that it took. */
async function pack(app: string, draft: string, { way, target }: BuildOptions): Promise<string> {
  if (way === "compile" || (way === "auto" && !HAS_SHELL)) {
    await copyNative(app);
    await compile(app, draft);
    return "deno compile";
  }
  if (!HAS_SHELL) throw new RunError("the launcher needs a POSIX shell: use --way compile");
  await addRuntime(app, target && PLATFORMS[target]);
  await writeLauncher(app, draft);
  return "launcher";
}

/** Builds the executable. One for this machine replaces `output` only once it has been seen to work. */
export async function buildExecutable(output: string, options: BuildOptions): Promise<void> {
  const { cuda, target } = options;
  const folder = dirname(resolve(output));
  await Deno.mkdir(folder, { recursive: true });
  if (cuda) await installCudaProvider(cuda);
  await withTempFolder(async (work) => {
    const app = join(work, "app");
    const draft = join(work, FILE_NAME);
    await Deno.writeTextFile(join(app, NOTICES), noticesFor(await bundle(app)));
    const way = await pack(app, draft, options);
    if (!target || isHost(PLATFORMS[target])) await smokeTest(draft, work);
    await Deno.rename(draft, output);
    const megabytes = Math.round((await Deno.stat(output)).size / 1e6);
    const devices = !target && hasCudaProvider() ? "CPU and CUDA" : "CPU only";
    console.error(`Built ${output} (${way}, ${devices}, ${megabytes} MB)`);
  }, folder);
}
