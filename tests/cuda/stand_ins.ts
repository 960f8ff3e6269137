/** Builds libraries that ONNX Runtime's real CUDA provider takes for NVIDIA's. */
import { globSync } from "node:fs";
import { join } from "node:path";
import { runTool } from "../../cli/build/tools.ts";

/** Each library, and the names of its functions. */
export const LIBRARIES = {
  "libcudart.so.13": /^(__)?cuda[A-Z]/,
  "libcublas.so.13": /^cublas(?!Lt)/,
  "libcublasLt.so.13": /^cublasLt/,
  "libcurand.so.10": /^curand/,
  "libcuda.so.1": /^cu[A-Z]/,
  "libcudnn.so.9": /^cudnn[A-Z]/,
  // Python's list of kernels crashes unless TensorRT's provider loads too.
  "libnvinfer.so.10": /^(createInfer|getInferLib|getPluginRegistry)/,
  "libnvonnxparser.so.10": /^createNvOnnx/,
};

/** The functions that the providers link to, and those of cuDNN, which are looked up by name. */
async function functionsOf(wheel: string) {
  const [provider, tensorRt] = ["cuda", "tensorrt"]
    .map((name) => join(wheel, `libonnxruntime_providers_${name}.so`));
  const linked = await runTool("nm", ["-Duj", "--without-symbol-versions", provider, tensorRt]);
  const named = await runTool("grep", ["-azxE", "cudnn[A-Z][A-Za-z0-9_]*", provider], {
    env: { LC_ALL: "C" },
  });
  return [...new Set([...linked.split("\n"), ...named.split("\0")])];
}

/** Writes each library to `folder`. A function that its C file lacks succeeds and does nothing. */
export async function buildStandIns(wheel: string, folder: string) {
  const functions = await functionsOf(wheel);
  for (const [library, pattern] of Object.entries(LIBRARIES)) {
    const stubs = functions.filter((name) => pattern.test(name))
      .map((name) => `__attribute__((weak)) long ${name}(void) { return 0; }\n`);
    await Deno.writeTextFile(join(folder, "stubs.c"), stubs.join(""));
    await Deno.writeTextFile(join(folder, "versions"), `${library} { global: *; };`);
    const own = globSync(join(import.meta.dirname!, `${library.split(/^lib|\./)[1]}.c`));
    const flags = ["-shared", "-fPIC", `-Wl,-soname,${library},--version-script,versions`];
    await runTool("gcc", [...flags, "-o", library, "stubs.c", ...own], { cwd: folder });
  }
}
