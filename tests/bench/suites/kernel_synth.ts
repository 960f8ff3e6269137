/** KernelSynth against numpy with a Cholesky factor, in CPU time with start-up left out. */
import { runPython } from "../../peers/python.ts";
import { type Result, ROUNDS, script, SEQ_LEN } from "../measure.ts";
import { compared, openOurs, takeTurns } from "../steady.ts";

const CONFIG = { generator: { _target_: "datagen.KernelSynth" }, seq_len: SEQ_LEN };
const SECONDS = 1;
const PEER_SERIES = 30;

export default async function (rounds = ROUNDS): Promise<Result[]> {
  const command = [script("kernel_synth.py"), String(SEQ_LEN), String(PEER_SERIES)];
  using ours = await openOurs(CONFIG);
  const mine = async () => await ours.row(SECONDS) / 1e6;
  const theirs = async () => Number(await runPython(command)) * 1e3;
  const work = `KernelSynth, a series of ${SEQ_LEN} steps`;
  return [compared(work, await takeTurns([mine, theirs], rounds), 8, "ms")];
}
