/** The workloads against startorch and numpy: CPU time on one thread, with start-up left out. */
import {
  geometricMean,
  median,
  ours,
  peer,
  piped,
  type Result,
  ROUNDS,
  ROWS,
  tuningOf,
  VALUES,
  workload,
  WORKLOADS,
} from "../measure.ts";

const IN_NUMPY = ["uniform", "normal", "wiener", "sine"];

/** What a value adds to a run of the executable that has warmed up, as the peers have. */
async function nanoseconds(name: string) {
  const start = await ours(piped(name, ROWS, "threads=1"));
  const whole = await ours(piped(name, 2 * ROWS, "threads=1"));
  return (whole.cpuSeconds - start.cpuSeconds) * 1e9 / VALUES;
}

export default async function (): Promise<Result[]> {
  const tuned = await Array.fromAsync(
    WORKLOADS,
    async (name) => [workload(name), (await tuningOf(name, 1)).batch],
  );
  const mine: number[][] = [];
  const startorch: number[][] = [];
  const numpy: number[][] = [];
  for (let round = 0; round < ROUNDS; round++) {
    mine.push(await Array.fromAsync(WORKLOADS, nanoseconds));
    startorch.push(JSON.parse((await peer("peer.py", ["steady", ...tuned.flat()])).stderr));
    numpy.push(JSON.parse((await peer("arrays.py", IN_NUMPY)).stderr));
  }
  const against = (peerName: string, names: string[], theirs: number[][]) =>
    names.map((name, i): Result => {
      const ours = median(mine.map((costs) => costs[WORKLOADS.indexOf(name)]));
      const peer = median(theirs.map((costs) => costs[i]));
      const work = `${name}, against ${peerName}`;
      return { work, ours, peer, unit: "ns", ratio: peer / ours, bar: 1.25 };
    });
  const results = against("startorch", WORKLOADS, startorch);
  return [...results, geometricMean(results, 2.5), ...against("numpy", IN_NUMPY, numpy)];
}
