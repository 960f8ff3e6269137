import { join } from "node:path";
import { installWheel } from "../../packages/installed.ts";
import {
  inFolder,
  inTurn,
  measure,
  type Result,
  ROUNDS,
  ROWS,
  script,
  workload,
} from "../measure.ts";

const BATCH_SIZE = 64;

/** Python's `batches`, against the same executable with its npy discarded. Start-up counts. */
export default function benchmark() {
  return inFolder(async (folder) => {
    const bin = await installWheel(folder);
    const results: Result[] = [];
    for (const [name, threads] of [["sine", 1], ["sine", 2], ["normal", 1]] as const) {
      const [config, count] = [workload(name), ROWS / BATCH_SIZE];
      const python = [join(bin, "python"), script("batches.py"), config];
      const keys = [`batch_size=${BATCH_SIZE}`, `num_batches=${count}`, `threads=${threads}`];
      const [mine, own] = await inTurn(
        ROUNDS,
        () => measure([...python, `${BATCH_SIZE}`, `${count}`, `${threads}`]),
        () => measure([join(bin, "datagen"), "run", config, ...keys, "output=-"]),
      );
      results.push({
        work: `${name} on ${threads} thread(s), against datagen run`,
        ours: mine.seconds,
        peer: own.seconds,
        unit: "s",
        ratio: own.seconds / mine.seconds,
        bar: 0.8,
      });
    }
    return results;
  });
}
