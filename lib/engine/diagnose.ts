/** Tries each device on a graph that uses the main kinds of kernel. */
import { type DeviceFault, FULL } from "./cuda.ts";
import { deviceFault } from "./device.ts";
import { evaluate } from "./evaluate.ts";
import type { Device } from "./session.ts";
import { iota, matmul, scan, type Sym, topK } from "../graph/mod.ts";
import { sine } from "../ops/wave.ts";
import { normal, uniform } from "../random/basic.ts";
import { Stream } from "../random/stream.ts";
import { firstDifference, TOLERANCE } from "../tensor/compare.ts";

export interface DeviceReport {
  readonly device: Device;
  /** Why it can't be used. */
  readonly fault?: DeviceFault;
  /** The probes whose values are not the CPU's, within the tolerance. */
  readonly disagrees?: readonly string[];
}

const MAX_DEVICES = 64;

function probes(): Record<string, Sym> {
  const stream = Stream.of(0n, 64);
  const noise = normal(stream.split("noise"), [256]);
  const level = uniform(stream.split("level"), [1]);
  const decay = scan([level.squeeze(1)], [noise.transpose([1, 0])], ([last], [shock]) => {
    const next = last.mul(0.9).add(shock);
    return { state: [next], outputs: [next] };
  });
  return {
    bits: stream.bits([256], 31),
    normal: noise,
    sine: sine(iota(256, 1), level, level, level),
    exp: noise.exp(),
    cumsum: noise.cumsum(1),
    "long cumsum": noise.reshape([4, 4096]).cast("float64").cumsum(1),
    max: noise.max(0),
    sort: topK(noise, 256, 1, false).values,
    matmul: matmul(noise, noise.transpose([1, 0])),
    recurrence: decay.outputs[0],
  };
}

/** The names of the probes on which `device` differs from the CPU. */
export function disagreements(
  device: Device,
  run: typeof evaluate = evaluate,
): string[] {
  const graphs = probes();
  const results = Object.values(graphs);
  const want = evaluate(results);
  const got = run(results, { device });
  return Object.keys(graphs).filter((_, i) => firstDifference(got[i], want[i], TOLERANCE) >= 0);
}

/** The CPU, and each CUDA device that works or is only full. If there is none, the first says why. */
export function diagnose(): DeviceReport[] {
  const reports: DeviceReport[] = [{ device: "cpu", fault: deviceFault("cpu") }];
  for (let i = 0; i < MAX_DEVICES; i++) {
    const device = `cuda:${i}` as const;
    const fault = deviceFault(device);
    if (fault === undefined) reports.push({ device, disagrees: disagreements(device) });
    else if (fault === FULL) reports.push({ device, fault });
    else return i ? reports : [...reports, { device, fault }];
  }
  return reports;
}
