import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { InputError, RunError } from "../../lib/errors.ts";
import { ROOT, runTool } from "./tools.ts";

const CUDA_PROVIDER = "libonnxruntime_providers_cuda.so";

/** The folder in Deno's cache with this platform's addon and the libraries that it loads. */
export function nativeFolder(): string {
  const scripts = dirname(fileURLToPath(import.meta.resolve("onnxruntime-node")));
  const folder = join(scripts, "..", "bin", "napi-v6", process.platform, process.arch);
  if (existsSync(folder)) return folder;
  throw new RunError(`onnxruntime-node has no build for ${process.platform} on ${process.arch}`);
}

export function hasCudaProvider(): boolean {
  return existsSync(join(nativeFolder(), CUDA_PROVIDER));
}

/** Runs the package's install script, which Deno skips. It puts the provider beside the addon. */
export async function installCudaProvider(): Promise<void> {
  if (hasCudaProvider()) return;
  if (process.platform !== "linux" || process.arch !== "x64") {
    throw new InputError("onnxruntime-node has a CUDA provider only for Linux on x64");
  }
  console.error("Downloading ONNX Runtime's CUDA provider");
  await runTool(Deno.execPath(), ["run", "-qA", "onnxruntime-node/script/install.js"], {
    cwd: ROOT,
    env: { ONNXRUNTIME_NODE_INSTALL: "cuda12" },
  });
  if (!hasCudaProvider()) throw new RunError(`the download did not give ${CUDA_PROVIDER}`);
}

/** Copies the addon and its libraries to `folder`, but for TensorRT's, which is never used. */
export async function copyNative(folder: string): Promise<void> {
  const source = nativeFolder();
  for (const name of readdirSync(source).filter((name) => !name.includes("tensorrt"))) {
    await Deno.copyFile(join(source, name), join(folder, name));
  }
}
