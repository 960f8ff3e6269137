import { messageOf } from "../errors.ts";
import { encode, feed } from "../graph/mod.ts";
import { cudaFault, type DeviceFault, hasCudaProvider } from "./cuda.ts";
import { type Device, deviceError, Session } from "./session.ts";

/** What the run key `device` may say. */
export type DeviceChoice = "auto" | "cuda" | Exclude<Device, `jitter:${number}`>;

/**
 * Why `device` can't be used, if it can't. Only running a model tells: the library lists
 * CUDA regardless, and cuDNN loads at the first reduction other than a sum.
 */
export function deviceFault(device: Device): DeviceFault | undefined {
  const x = { dtype: "float32", shape: [4, 4, 4], data: new Float32Array(64) } as const;
  const model = encode([feed("x", x).max(1)]);
  try {
    const session = Session.open(model, device);
    try {
      session.run(new Map([["x", x]]));
    } finally {
      session.close();
    }
    return undefined;
  } catch (error) {
    if (device === "cpu") return { reason: messageOf(error) };
    return cudaFault((error as Error).cause ?? error);
  }
}

/** The device for a job that is large enough for a GPU. */
export function chooseDevice(choice: DeviceChoice): Device {
  if (choice === "cpu" || choice === "portable") return choice;
  if (choice === "auto" && !hasCudaProvider()) return "cpu";
  const device = choice === "auto" || choice === "cuda" ? "cuda:0" : choice;
  const fault = deviceFault(device);
  if (fault === undefined) return device;
  if (choice === "auto") return "cpu";
  throw deviceError(device, fault);
}
