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
import { compared } from "../steady.ts";

const BATCH_SIZE = 64;
/** 2^30 values. */
const BATCHES = 4 * ROWS / BATCH_SIZE;

/** Python's `batches`, against the same executable with its npy discarded. */
export default function benchmark() {
  return inFolder(async (folder) => {
    const bin = await installWheel(folder);
    const results: Result[] = [];
    for (const [name, threads] of [["sine", 1], ["sine", 2], ["normal", 1]] as const) {
      const config = workload(name);
      const sides = (count: number) => {
        const python = [join(bin, "python"), script("batches.py"), config];
        const keys = [`batch_size=${BATCH_SIZE}`, `num_batches=${count}`, `threads=${threads}`];
        return [
          () => measure([...python, `${BATCH_SIZE}`, `${count}`, `${threads}`]),
          () => measure([join(bin, "datagen"), "run", config, ...keys, "output=-"]),
        ];
      };
      const runs = await inTurn(ROUNDS, ...sides(1), ...sides(BATCHES));
      const [myStart, ownStart, mine, own] = runs.map(({ seconds }) => seconds);
      const work = `${name} on ${threads} thread(s), against datagen run`;
      results.push(
        compared(`${work}, without start-up`, [mine - myStart, own - ownStart], 0.8, "s"),
        compared(`${work}, as whole processes`, [mine, own], 0.8, "s"),
      );
    }
    return results;
  });
}
