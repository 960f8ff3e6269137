import { availableParallelism } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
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

const { values, positionals } = parseArgs({
  args: Deno.args,
  options: { rounds: { type: "string", default: "3" } },
  allowPositionals: true,
});
export const SUITE_NAMES = positionals;
/** How many runs of each side a median is taken from. */
export const ROUNDS = Number(values.rounds);
if (!Number.isInteger(ROUNDS) || ROUNDS < 1) {
  throw new Error(`--rounds must be a whole number from 1, not "${values.rounds}"`);
}

export const HERE = import.meta.dirname!;
export const EXECUTABLE = join(HERE, "../../dist/datagen");
/**
 * Release 1's executable, without which the rows against it are skipped. To build it:
 * `git worktree add ../release1 6207389 && cd ../release1 && deno task build`.
 */
export const RELEASE_1 = Deno.env.get("DATAGEN_RELEASE_1");
export const SEQ_LEN = 1024;
export const VALUES = 2 ** 28;
export const ROWS = VALUES / SEQ_LEN;
/** Without these, page faults slow the peer several times over. */
export const PEER_ENV = ["MALLOC_MMAP_THRESHOLD_=33554432", "MALLOC_TRIM_THRESHOLD_=2000000000"];

export const workload = (name: string) => join(HERE, "workloads", `${name}.yaml`);

export const script = (name: string) => join(HERE, "python", name);

export const WORKLOADS = [
  "uniform",
  "normal",
  "truncated",
  "wiener",
  "sine",
  "periodic",
  "autoregressive",
];

/** The arguments that send a workload's rows to stdout. */
export function piped(name: string, rows: number, ...more: string[]) {
  return [workload(name), `batch_size=${rows}`, "output=-", ...more];
}

export function median(values: number[]) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The medians of each side's runs. They take turns, so that a slow spell of the machine hits all. */
export async function inTurn(rounds: number, ...sides: (() => Promise<Measured>)[]) {
  const runs = sides.map((): Measured[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [i, side] of sides.entries()) runs[i].push(await side());
  }
  return runs.map((side): Measured => ({
    seconds: median(side.map((run) => run.seconds)),
    cpuSeconds: median(side.map((run) => run.cpuSeconds)),
    megabytes: median(side.map((run) => run.megabytes)),
    stderr: side[0].stderr,
  }));
}

export async function measure(command: string[]): Promise<Measured> {
  return JSON.parse(await runPython([script("measure.py"), ...command]));
}

export function ours(args: string[]) {
  return measure([EXECUTABLE, "run", ...args]);
}

export function peer(name: string, args: (string | number)[]) {
  return measure(["env", ...PEER_ENV, python(), script(name), ...args.map(String)]);
}

type Tuning = Record<"batch" | "threads" | "cost", number>;
const tunings = new Map<number, Tuning[]>();

/** startorch's best batch size on so many threads. */
export async function tuningOf(name: string, threads: number) {
  if (!tunings.has(threads)) {
    const { stderr } = await peer("peer.py", ["tune", threads, ...WORKLOADS.map(workload)]);
    tunings.set(threads, JSON.parse(stderr));
  }
  return tunings.get(threads)![WORKLOADS.indexOf(name)];
}

/** startorch on a workload, at the batch size and thread count that suit it best. */
export async function tunedPeer(sink: string, name: string, rows: number, out: string) {
  const alone = await tuningOf(name, 1);
  const together = await tuningOf(name, availableParallelism());
  const { batch, threads } = alone.cost < together.cost ? alone : together;
  return await peer("peer.py", [sink, workload(name), rows, batch, threads, out]);
}

export function geometricMean(results: Result[], bar: number): Result {
  const mean = (key: "ours" | "peer" | "ratio") =>
    results.reduce((product, result) => product * result[key], 1) ** (1 / results.length);
  const { unit } = results[0];
  return {
    work: "geometric mean",
    ours: mean("ours"),
    peer: mean("peer"),
    unit,
    ratio: mean("ratio"),
    bar,
  };
}

/** A figure of ours that may be at most `bar` times the other. */
export function within(
  work: string,
  ours: number,
  peer: number,
  unit: string,
  bar: number,
): Result {
  return { work, ours, peer, unit, ratio: ours / peer, bar, atMost: true };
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
