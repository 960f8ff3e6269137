/**
 * ONNX Runtime's native addon. We call it directly: the package's wrapper defers every run to a
 * later turn of the event loop, which would make the eager API asynchronous.
 */
import type { Data, DType } from "../tensor/dtype.ts";

export interface NativeTensor {
  readonly type: DType;
  readonly data: Data | Uint16Array;
  readonly dims: readonly number[];
  readonly location: "cpu";
}

export interface NativeSession {
  /** The work is done before it returns; the promise only carries a failure. */
  loadModel(
    buffer: ArrayBufferLike,
    offset: number,
    length: number,
    options: object,
  ): Promise<void>;
  run(
    feeds: Record<string, NativeTensor>,
    fetches: Record<string, null>,
    options: object,
  ): Record<string, NativeTensor>;
  dispose(): void;
}

interface Addon {
  InferenceSession: new () => NativeSession;
  initOrtOnce(logLevel: number, tensor: unknown, isMainThread: boolean): void;
}

/** Only fatal errors are logged: every other failure reaches us as an exception. */
export const LOG_LEVEL = 4;

// Both are read when the library loads. Telemetry would upload; TF32 would round products on CUDA.
Deno.env.set("ORT_DISABLE_TELEMETRY", "1");
Deno.env.set("NVIDIA_TF32_OVERRIDE", "0");
const addon = (await import("onnxruntime-node/dist/binding.js")).binding as unknown as Addon;

class Output implements NativeTensor {
  readonly location = "cpu";
  constructor(readonly type: DType, readonly data: Data, readonly dims: readonly number[]) {}
}

let started = false;

export function createNativeSession(): NativeSession {
  if (!started) addon.initOrtOnce(LOG_LEVEL, Output, !("WorkerGlobalScope" in globalThis));
  started = true;
  return new addon.InferenceSession();
}
