/** Which device a job runs on. */
import { chooseDevice } from "../engine/device.ts";
import type { Device } from "../engine/session.ts";
import { sizeOf } from "../tensor/tensor.ts";
import type { Settings } from "./keys/settings.ts";
import type { Rows } from "./rows.ts";

/** One core makes this many values in about a second, and CUDA needs as long to start. */
const LARGE_JOB = 2 ** 26;

interface DeviceOptions {
  /** The most rows that will be asked for. */
  readonly limit?: number;
  readonly choose?: typeof chooseDevice;
}

/** The whole job counts, so that all its shards take one device. Reading a file is never large. */
function isLarge({ program, fields, count }: Rows, limit: number): boolean {
  const rowValues = fields.reduce((sum, { shape }) => sum + sizeOf(shape), 0);
  return program !== undefined && Math.min(limit, count ?? Infinity) * rowValues >= LARGE_JOB;
}

/** What `open` gives on the job's device. `auto` looks for a GPU only if the job proves large. */
export async function onDevice<T extends { readonly rows: Rows }>(
  settings: Settings,
  open: (device: Device) => Promise<T>,
  { limit = Infinity, choose = chooseDevice }: DeviceOptions = {},
): Promise<T> {
  if (settings.device !== "auto") return await open(choose(settings.device));
  const onCpu = await open("cpu");
  const device = isLarge(onCpu.rows, limit) ? choose("auto") : "cpu";
  if (device === "cpu") return onCpu;
  onCpu.rows.close();
  return await open(device);
}
