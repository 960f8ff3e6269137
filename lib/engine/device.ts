import { messageOf, RunError } from "../errors.ts";
import { encode, feed } from "../graph/mod.ts";
import { type Device, Session } from "./session.ts";

/** What the run key `device` may say. */
export type DeviceChoice = "auto" | "cuda" | Device;

export const CUDA_HINT =
  "it needs an NVIDIA driver, CUDA 12, cuDNN 9 and ONNX Runtime's CUDA provider " +
  "(install onnxruntime-node with ONNXRUNTIME_NODE_INSTALL=cuda12: see docs/install.md), or use device=cpu";

/** Why `device` can't be used, if it can't. Only loading a model tells: the addon lists CUDA regardless. */
export async function deviceFault(device: Device): Promise<string | undefined> {
  try {
    const session = new Session(
      encode([feed("x", { dtype: "float32", shape: [1] }).neg()]),
      device,
    );
    await session.loaded;
    session.close();
    return undefined;
  } catch (error) {
    // The message starts with the place in ONNX Runtime's own source.
    return messageOf(error).replace(/^.*\[ONNXRuntimeError\] : \d+ : \w+ : /s, "").trim();
  }
}

export async function chooseDevice(
  choice: DeviceChoice,
  faultOf: typeof deviceFault = deviceFault,
): Promise<Device> {
  if (choice === "cpu") return choice;
  const device = choice === "auto" || choice === "cuda" ? "cuda:0" : choice;
  const fault = await faultOf(device);
  if (fault === undefined) return device;
  if (choice === "auto") return "cpu";
  throw new RunError(`${device} cannot be used: ${fault}`, { key: ["device"], hint: CUDA_HINT });
}
