import project from "../../deno.json" with { type: "json" };
import { runTool } from "./tools.ts";

/** The version of ONNX Runtime's library. What is taken from its wheels must be of the same. */
export const ONNX_RUNTIME: string = project.imports["onnxruntime-node"].split("@")[1];

/** Has pip unpack one wheel into `folder`. None of it is run, so any Python's wheel will do. */
export async function unpackWheel(requirement: string, folder: string): Promise<void> {
  const flags = ["--no-deps", "--no-compile", "--only-binary=:all:", "--python-version=3.11"];
  await runTool("python3", ["-m", "pip", "install", ...flags, `--target=${folder}`, requirement]);
}
