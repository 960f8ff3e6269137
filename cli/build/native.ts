/** ONNX Runtime's native files in Deno's cache, and the CUDA provider that can be put among them. */
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { CUDA_PROVIDER, hasCudaProvider } from "../../lib/engine/cuda.ts";
import { nativeFolder } from "../../lib/engine/native/folder.ts";
import { InputError, RunError } from "../../lib/errors.ts";
import { ONNX_RUNTIME, unpackWheel } from "./pip.ts";
import { HOST, type Platform, runtimeOf } from "./platforms.ts";
import { ROOT, runTool, withTempFolder } from "./tools.ts";

export { hasCudaProvider, nativeFolder };

export type CudaSource = "nuget" | "pypi";

/** The provider comes last, as its presence stands for both. */
export const CUDA_FILES: readonly string[] = ["libonnxruntime_providers_shared.so", CUDA_PROVIDER];

export const CUDA_WHEEL = `onnxruntime-gpu==${ONNX_RUNTIME}`;

/** Runs the package's install script, which Deno skips. "cuda12" is its name for any GPU build. */
async function fromNuget(): Promise<void> {
  await runTool(Deno.execPath(), ["run", "-qA", "onnxruntime-node/script/install.js"], {
    cwd: ROOT,
    env: { ONNXRUNTIME_NODE_INSTALL: "cuda12" },
  });
}

/** Has pip unpack the wheel, and moves the provider from it to `folder`. */
export function fromPypi(folder: string): Promise<void> {
  return withTempFolder(async (work) => {
    await unpackWheel(CUDA_WHEEL, work);
    for (const name of CUDA_FILES) {
      await Deno.rename(join(work, "onnxruntime", "capi", name), join(folder, name));
    }
  }, folder);
}

/** Puts the provider beside the library. */
export async function installCudaProvider(source: CudaSource): Promise<void> {
  if (hasCudaProvider()) return;
  if (process.platform !== "linux" || process.arch !== "x64") {
    throw new InputError("onnxruntime-node has a CUDA provider only for Linux on x64");
  }
  console.error("Downloading ONNX Runtime's CUDA provider");
  await (source === "pypi" ? fromPypi(nativeFolder()) : fromNuget());
  if (!hasCudaProvider()) throw new RunError(`the download did not give ${CUDA_PROVIDER}`);
}

/** The Node addon and TensorRT are never used, and macOS has the library under two names. */
const UNUSED = /^\.|\.node$|tensorrt|\.\d+\.\d+\.dylib$/;

/** Copies the libraries to `folder`: this machine's, or a platform's for its CPU. */
export async function copyNative(folder: string, platform?: Platform): Promise<void> {
  const { os, cpu } = platform ?? HOST;
  const source = join(nativeFolder(), "..", "..", os, cpu);
  if (!existsSync(source)) throw new RunError(`onnxruntime-node has no build for ${os} on ${cpu}`);
  for (const name of readdirSync(source)) {
    if (UNUSED.test(name) || (platform && CUDA_FILES.includes(name))) continue;
    await Deno.copyFile(join(source, name), join(folder, name));
  }
}

/** Puts ONNX Runtime and Deno beside a bundle. Deno is named `datagen`, which `ps` then shows. */
export async function addRuntime(folder: string, platform?: Platform): Promise<void> {
  await copyNative(folder, platform);
  const deno = platform ? await runtimeOf(platform) : Deno.execPath();
  await Deno.copyFile(deno, join(folder, "datagen"));
}
