import { Api } from "../../lib/engine/native/api.ts";
import { EXITS_AT_ONCE } from "../exit.ts";

/** Has a spare core start ONNX Runtime, while this thread loads the rest and plans the job. */
export async function preloadRuntime(): Promise<void> {
  // An ordinary exit would free the library under the thread that is starting it.
  if (!EXITS_AT_ONCE || navigator.hardwareConcurrency < 2) return;
  try {
    await new Api().prepareEnvironment();
  } catch {
    // The first session meets the same fault, and reports it.
  }
}
