/** KernelSynth against scikit-learn and SVD, in series for each second of one core. */
import { fileURLToPath } from "node:url";
import { runPython } from "../peers/python.ts";
import { rowsOf } from "../support.ts";
import type { Result } from "./measure.ts";

const LENGTH = 1024;
const SERIES = { ours: 600, peer: 16 };

function cpuSeconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

export default async function (): Promise<Result[]> {
  // Ours includes tracing and loading the graph; the peer's leaves out its start-up.
  const generator = { _target_: "datagen.KernelSynth" };
  const start = cpuSeconds();
  await rowsOf({ generator, seq_len: LENGTH, batch_size: SERIES.ours });
  const ours = SERIES.ours / (cpuSeconds() - start);
  const script = fileURLToPath(new URL("kernel_synth.py", import.meta.url));
  const peer = 1 / Number(await runPython([script, String(LENGTH), String(SERIES.peer)]));
  const work = `KernelSynth, ${LENGTH} steps`;
  return [{ work, ours, peer, unit: "series/s", ratio: ours / peer, bar: 20 }];
}
