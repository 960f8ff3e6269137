/** The packages in `dist/`, and places outside the checkout that have them installed. */
import { existsSync, globSync } from "node:fs";
import { join } from "node:path";
import { isHost, PLATFORMS, type Target } from "../../cli/build/platforms.ts";
import { ROOT, runTool } from "../../cli/build/tools.ts";
import project from "../../deno.json" with { type: "json" };
import { blocksOf, pages } from "../docs/blocks.ts";
import { python } from "../peers/python.ts";

export const DIST = join(ROOT, "dist");
if (!existsSync(join(DIST, "SHA256SUMS"))) {
  await runTool(Deno.execPath(), ["task", "package"], { cwd: ROOT });
}

export const HOST_TARGET = Object.entries(PLATFORMS).find(([, p]) => isHost(p))![0] as Target;

export function wheelOf(target: Target) {
  return join(DIST, `datagen-${project.version}-py3-none-${PLATFORMS[target].wheelTag}.whl`);
}

/** Runs the manual's line that starts with `tool install`, in a folder whose `dist` is ours. */
export async function installWith(tool: string, cwd: string, env: Record<string, string>) {
  const { text } = pages().flatMap((page) => blocksOf(page)).find(({ tag }) => tag === "packages")!;
  const line = text.split("\n").find((line) => line.startsWith(`${tool} install `))!;
  Deno.symlinkSync(DIST, join(cwd, "dist"));
  await runTool("sh", ["-c", line], { cwd, env });
}

/** Makes a venv with the wheel, and gives its `bin`. It borrows numpy, torch and pytest. */
export async function installWheel(folder: string) {
  await runTool(python(), ["-m", "venv", "--without-pip", folder]);
  const borrowed = await runTool(python(), ["-c", "import site; print(site.getsitepackages()[0])"]);
  const [packages] = globSync("lib/*/site-packages", { cwd: folder });
  Deno.writeTextFileSync(join(folder, packages, "borrowed.pth"), borrowed);
  const bin = join(folder, "bin");
  Deno.writeTextFileSync(join(bin, "pip"), '#!/bin/sh\nexec python -m pip "$@"', { mode: 0o755 });
  await installWith("pip", folder, { PATH: `${bin}:${Deno.env.get("PATH")}`, PIP_NO_INDEX: "1" });
  return bin;
}

/** Runs a test runner, and fails with all that it printed. */
export async function runSuite(program: string, args: string[], options: Deno.CommandOptions) {
  const { success, stdout, stderr } = await new Deno.Command(program, { ...options, args })
    .output();
  if (!success) throw new Error(Buffer.concat([stdout, stderr]).toString());
}
