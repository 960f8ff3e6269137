/** KernelSynth against numpy with a Cholesky factor, in CPU time with start-up left out. */
import { runPython } from "../../peers/python.ts";
import { median, type Result, ROUNDS, script, SEQ_LEN } from "../measure.ts";
import { rowNanoseconds } from "./models.ts";

const CONFIG = { generator: { _target_: "datagen.KernelSynth" }, seq_len: SEQ_LEN };
const SECONDS = 1;
const PEER_SERIES = 30;

export default async function (rounds = ROUNDS): Promise<Result[]> {
  const command = [script("kernel_synth.py"), String(SEQ_LEN), String(PEER_SERIES)];
  const mine: number[] = [];
  const theirs: number[] = [];
  for (let round = 0; round < rounds; round++) {
    mine.push(await rowNanoseconds(CONFIG, SECONDS) / 1e6);
    theirs.push(Number(await runPython(command)) * 1e3);
  }
  const [ours, peer] = [mine, theirs].map(median);
  const work = `KernelSynth, a series of ${SEQ_LEN} steps`;
  return [{ work, ours, peer, unit: "ms", ratio: peer / ours, bar: 8 }];
}
