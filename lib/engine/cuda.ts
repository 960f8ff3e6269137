/** Where ONNX Runtime's CUDA provider lies, and what its failures mean. */
import { messageOf } from "../errors.ts";
import { exists } from "../paths.ts";
import { nativeFolder } from "./native/folder.ts";

export const CUDA_PROVIDER = "libonnxruntime_providers_cuda.so";

/** Why a device can't be used, and how to mend that. */
export interface DeviceFault {
  readonly reason: string;
  readonly hint?: string;
}

const NEEDS = "an NVIDIA driver, CUDA 13 and cuDNN 9";

const NO_PROVIDER: DeviceFault = {
  reason: "this build lacks ONNX Runtime's CUDA provider",
  hint:
    `build with \`deno task install --cuda\`, and install ${NEEDS} (see docs/reference/install.md)`,
};

export const FULL: DeviceFault = {
  reason: "the GPU is out of memory",
  hint: "free some (nvidia-smi shows what holds it), make a row or a batch smaller, " +
    "or choose another GPU with device=cuda:N",
};

/** What CUDA and ONNX Runtime say, and what that means. */
const KNOWN: readonly (readonly [RegExp, DeviceFault])[] = [
  [/out of memory|Failed to allocate memory|ALLOC_FAILED/, FULL],
  [/cuDNN is unavailable/, missing("libcudnn.so.9")],
  [/invalid device ordinal/, {
    reason: "there is no GPU of that number",
    hint: "choose one that `datagen doctor` lists (they count from 0 within CUDA_VISIBLE_DEVICES)",
  }],
  [/no CUDA-capable device/, {
    reason: "the NVIDIA driver finds no GPU",
    hint: "check nvidia-smi and CUDA_VISIBLE_DEVICES",
  }],
  [/driver version is insufficient/, {
    reason: "the NVIDIA driver is too old for this version of CUDA",
    hint: "update the driver",
  }],
];

function providerPath(): string {
  return `${nativeFolder()}/${CUDA_PROVIDER}`;
}

export function hasCudaProvider(): boolean {
  return exists(providerPath());
}

function missing(library: string): DeviceFault {
  return {
    reason: `the library ${library} was not found`,
    hint: `install ${NEEDS}, and add the folder of ${library} to LD_LIBRARY_PATH`,
  };
}

/** ONNX Runtime does not pass on why the provider did not load, so the system is asked again. */
function loadFault(): DeviceFault {
  if (!hasCudaProvider()) return NO_PROVIDER;
  let said = "";
  try {
    Deno.dlopen(providerPath(), {}).close();
  } catch (error) {
    said = messageOf(error).replaceAll("Could not open library: ", "");
  }
  const library = /(\S+): cannot open shared object file/.exec(said)?.[1];
  if (library) return missing(library);
  return {
    reason: `ONNX Runtime's CUDA provider does not load${said && `: ${said}`}`,
    hint: `remove it from ${nativeFolder()} and install it again (see docs/reference/install.md)`,
  };
}

/** What ONNX Runtime threw on a CUDA device, in plain words. */
export function cudaFault(error: unknown): DeviceFault {
  const message = messageOf(error);
  if (/Failed to load (shared )?library/.test(message)) return loadFault();
  const known = KNOWN.find(([pattern]) => pattern.test(message));
  if (known) return known[1];
  // The rest of such a message is C++ signatures and places in ONNX Runtime's source.
  const reason = /CU\w+ failure \d+: [^;]*/.exec(message)?.[0] ?? message;
  return { reason: reason.trim(), hint: `check that the machine has ${NEEDS}` };
}
