import { Command, Option } from "commander";
import { dirname, join, resolve } from "node:path";
import { messageOf, RunError } from "../../lib/errors.ts";
import { bundle } from "./bundle.ts";
import { compile } from "./compile.ts";
import { writeLauncher } from "./launcher.ts";
import { copyNative, type CudaSource, hasCudaProvider, installCudaProvider } from "./native.ts";
import { smokeTest } from "./smoke.ts";
import { withTempFolder } from "./tools.ts";

export interface BuildOptions {
  readonly way: "auto" | "compile" | "launcher";
  readonly cuda?: CudaSource;
}

/** How long `auto` waits for `deno compile`, whose download hangs behind some firewalls. */
const COMPILE_PATIENCE_MS = 20_000;

export const FILE_NAME: string = Deno.build.os === "windows" ? "datagen.exe" : "datagen";

/** A task's command line, with the flags of `BuildOptions`. */
export function buildCommand(task: string): Command {
  const way = new Option("--way <way>", "auto tries deno compile, and then the launcher");
  const cuda = new Option("--cuda [source]", "download the CUDA provider, for source runs too");
  return new Command(`deno task ${task}`)
    .addOption(way.choices(["auto", "compile", "launcher"]).default("auto"))
    .addOption(cuda.choices(["nuget", "pypi"]).preset("nuget"))
    .exitOverride(({ exitCode }) => Deno.exit(exitCode === 0 ? 0 : 2));
}

/** Packs the files of `app` into `draft`, and tries the result. Returns the way that it took. */
async function pack(app: string, draft: string, way: BuildOptions["way"]): Promise<string> {
  const hasLauncher = Deno.build.os !== "windows";
  if (way !== "launcher") {
    const canFallBack = way === "auto" && hasLauncher;
    try {
      const signal = canFallBack ? AbortSignal.timeout(COMPILE_PATIENCE_MS) : undefined;
      await compile(app, draft, signal);
      await smokeTest(draft, dirname(draft));
      return "deno compile";
    } catch (error) {
      if (!canFallBack) throw error;
      const cause = messageOf(error).split("\n").at(-1)!.replace(/^\s*(\d+: )?/, "");
      console.error(`deno compile gave no working executable (${cause})`);
      console.error("Building the launcher instead, which unpacks itself at its first run");
    }
  }
  if (!hasLauncher) throw new RunError("the launcher needs a POSIX shell: use --way compile");
  await Deno.copyFile(Deno.execPath(), join(app, "datagen"));
  await writeLauncher(app, draft);
  await smokeTest(draft, dirname(draft));
  return "launcher";
}

/** Builds the executable. It replaces `output` by a rename, and only once it has been seen to work. */
export async function buildExecutable(output: string, { way, cuda }: BuildOptions): Promise<void> {
  const folder = dirname(resolve(output));
  await Deno.mkdir(folder, { recursive: true });
  if (cuda) await installCudaProvider(cuda);
  await withTempFolder(async (work) => {
    const app = join(work, "app");
    const draft = join(work, FILE_NAME);
    await bundle(app);
    await copyNative(app);
    const taken = await pack(app, draft, way);
    await Deno.rename(draft, output);
    const megabytes = Math.round((await Deno.stat(output)).size / 1e6);
    const devices = hasCudaProvider() ? "CPU and CUDA" : "CPU only";
    console.error(`Built ${output} (${taken}, ${devices}, ${megabytes} MB)`);
  }, folder);
}
