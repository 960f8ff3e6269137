/** CSV and JSON Lines against numpy and polars: CPU time on one thread, start-up left out. */
import { runPython } from "../../peers/python.ts";
import { median, ours, type Result, ROUNDS, script, SEQ_LEN, workload } from "../measure.ts";

const ROWS = 2 ** 13;

const WORKS = [
  { name: "CSV", form: "csv", dtype: "float32", timed: false, bar: 1 },
  { name: "CSV with timestamps", form: "csv", dtype: "float32", timed: true, bar: 1 },
  { name: "CSV of float64", form: "csv", dtype: "float64", timed: false },
  { name: "JSON Lines", form: "jsonl", dtype: "float32", timed: false },
];

async function compare({ name, bar, ...work }: typeof WORKS[number]): Promise<Result[]> {
  const args = [workload("normal"), "output=-", `format=${work.form}`, `dtype=${work.dtype}`];
  const times = work.timed ? ["start=2024-01-01", "freq=h"] : [];
  const cpuSeconds = async (rows: number) =>
    (await ours([...args, ...times, "threads=1", `batch_size=${rows}`])).cpuSeconds;
  const input = JSON.stringify({ ...work, rows: ROWS, steps: SEQ_LEN });
  const rounds: Record<"mine" | "whole" | "writing", number>[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    const mine = await cpuSeconds(ROWS + 1) - await cpuSeconds(1);
    const { making, writing } = JSON.parse(await runPython([script("text.py")], input));
    rounds.push({ mine, whole: making + writing, writing });
  }
  const nanoseconds = (side: keyof typeof rounds[number]) =>
    median(rounds.map((round) => round[side])) * 1e9 / (ROWS * SEQ_LEN);
  const against = (peerName: string, peer: number, bar?: number): Result => {
    const ours = nanoseconds("mine");
    return { work: `${name}, ${peerName}`, ours, peer, unit: "ns a line", ratio: peer / ours, bar };
  };
  return [
    against("numpy and polars", nanoseconds("whole"), bar),
    against("polars' writing alone", nanoseconds("writing")),
  ];
}

export default async function (): Promise<Result[]> {
  const results: Result[] = [];
  for (const work of WORKS) results.push(...await compare(work));
  return results;
}
