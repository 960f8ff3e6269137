import { join } from "node:path";
import { python, runPython } from "../peers/python.ts";

/** One line of the report. `bar` is the least ratio wanted, or with `atMost` the greatest. */
export interface Result {
  work: string;
  ours: number;
  peer: number;
  unit: string;
  ratio: number;
  bar?: number;
  atMost?: boolean;
}

export interface Measured {
  seconds: number;
  cpuSeconds: number;
  megabytes: number;
  stderr: string;
}

export const HERE = import.meta.dirname!;
export const EXECUTABLE = join(HERE, "../../dist/datagen");
export const SEQ_LEN = 1024;
export const VALUES = 2 ** 28;
export const ROWS = VALUES / SEQ_LEN;
/** Without these, page faults slow the peer several times over. */
const PEER_ENV = ["MALLOC_MMAP_THRESHOLD_=33554432", "MALLOC_TRIM_THRESHOLD_=2000000000"];

export const workload = (name: string) => join(HERE, "workloads", `${name}.yaml`);

/** The fastest run of each side. They take turns, so that a slow spell of the machine hits all. */
export async function inTurn(rounds: number, ...sides: (() => Promise<Measured>)[]) {
  const best: Measured[] = [];
  for (let round = 0; round < rounds; round++) {
    for (const [i, side] of sides.entries()) {
      const run = await side();
      if (round === 0 || run.seconds < best[i].seconds) best[i] = run;
    }
  }
  return best;
}

export async function measure(command: string[], repeats: number) {
  const once = async () => JSON.parse(await runPython([join(HERE, "measure.py"), ...command]));
  return (await inTurn(repeats, once))[0];
}

export function ours(args: string[], repeats = 3) {
  return measure([EXECUTABLE, "run", ...args], repeats);
}

/** The run as two processes at once, a shard each. */
export function inTwoProcesses(args: string[]) {
  const script = '"$@" shard=0/2 & "$@" shard=1/2 && wait $!';
  return measure(["sh", "-c", script, "sh", EXECUTABLE, "run", ...args], 1);
}

export function peer(script: string, args: (string | number)[], repeats = 1) {
  return measure(["env", ...PEER_ENV, python(), join(HERE, script), ...args.map(String)], repeats);
}

const tunings = new Map<string, number[]>();

/** startorch on a workload, at the batch size and thread count that suit it best. */
export async function tunedPeer(
  sink: string,
  name: string,
  rows: number,
  out: string,
) {
  if (!tunings.has(name)) {
    const { stderr } = await peer("peer.py", ["tune", workload(name)]);
    tunings.set(name, JSON.parse(stderr));
  }
  return await peer("peer.py", [sink, workload(name), rows, ...tunings.get(name)!, out]);
}

export function faster(work: string, mine: Measured, theirs: Measured, bar?: number): Result {
  return {
    work,
    ours: mine.seconds,
    peer: theirs.seconds,
    unit: "s",
    ratio: theirs.seconds / mine.seconds,
    bar,
  };
}

export async function inFolder<T>(action: (folder: string) => Promise<T>) {
  const folder = await Deno.makeTempDir();
  try {
    return await action(folder);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}
