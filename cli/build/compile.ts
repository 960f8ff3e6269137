import { readdirSync } from "node:fs";
import { runTool, V8_FLAGS } from "./tools.ts";

/**
 * Compiles the files of `folder` into one executable. It extracts them at its first run, because
 * the system's loader can find ONNX Runtime's library only on a real disk.
 */
export async function compile(folder: string, output: string): Promise<void> {
  const others = readdirSync(folder).filter((name) => name !== "main.js");
  await runTool(Deno.execPath(), [
    "compile",
    "--self-extracting",
    "--allow-all",
    "--no-check",
    V8_FLAGS,
    "--config=deno.json",
    `--output=${output}`,
    ...others.map((name) => `--include=${name}`),
    "main.js",
  ], { cwd: folder });
}
