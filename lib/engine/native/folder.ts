// Importing any part of the package has Deno fetch it.
import "onnxruntime-node/dist/version.js";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

/** The folder of ONNX Runtime's libraries. */
export function nativeFolder(): string {
  const script = fileURLToPath(import.meta.resolve("onnxruntime-node"));
  return join(script, "..", "..", "bin", "napi-v6", process.platform, process.arch);
}
