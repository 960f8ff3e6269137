/** The workloads against startorch and numpy: CPU time on one thread, with start-up left out. */
import { parse } from "yaml";
import { python } from "../../peers/python.ts";
import {
  geometricMean,
  ours,
  piped,
  type Result,
  ROUNDS,
  ROWS,
  SEQ_LEN,
  tuningOf,
  workload,
  WORKLOADS,
} from "../measure.ts";
import { compared, openPeer, type Side, takeTurns } from "../steady.ts";

const IN_NUMPY = ["uniform", "normal", "wiener", "sine"];
/** A peer's turn, which is about as long as a run of ours. */
const SECONDS = 1;
const WARM_ROWS = ROWS / 4;
const BAR = 1.25;

/** What a row adds to a run of the executable that has warmed up, as the peers have. */
function executable(name: string): Side {
  return async () => {
    const start = await ours(piped(name, WARM_ROWS, "threads=1"));
    const whole = await ours(piped(name, WARM_ROWS + ROWS, "threads=1"));
    return (whole.cpuSeconds - start.cpuSeconds) * 1e9 / ROWS;
  };
}

export default async function (): Promise<Result[]> {
  await using startorch = openPeer(python(), "catalogue.py");
  await using numpy = openPeer(python(), "arrays.py");
  const againstStartorch: Result[] = [];
  const againstNumpy: Result[] = [];
  // The first run of a build unpacks it.
  await ours(piped("sine", 1));
  for (const name of WORKLOADS) {
    const { batch } = await tuningOf(name, 1);
    const config = { ...parse(Deno.readTextFileSync(workload(name))), batch_size: batch };
    const sides = [executable(name), startorch.side(config)];
    if (IN_NUMPY.includes(name)) sides.push(numpy.side(name));
    const rowCosts = await takeTurns(sides, ROUNDS, SECONDS);
    const [mine, torch, arrays] = rowCosts.map((cost) => cost / SEQ_LEN);
    againstStartorch.push(compared(`${name}, against startorch`, [mine, torch], BAR));
    if (arrays) againstNumpy.push(compared(`${name}, against numpy`, [mine, arrays], BAR));
  }
  return [...againstStartorch, geometricMean(againstStartorch, 2.5), ...againstNumpy];
}
