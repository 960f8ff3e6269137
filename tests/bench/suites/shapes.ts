/** The same number of values in other shapes, against rows of 1,024, as whole processes. */
import { join } from "node:path";
import {
  inFolder,
  inTurn,
  ours,
  piped,
  type Result,
  ROUNDS,
  ROWS,
  VALUES,
  within,
  workload,
  WORKLOADS,
} from "../measure.ts";

async function compare(shapesOf: (name: string) => Record<string, string[]>) {
  const results: Result[] = [];
  for (const name of WORKLOADS) {
    const shapes = shapesOf(name);
    const sides = [piped(name, ROWS), ...Object.values(shapes)].map((args) => () => ours(args));
    const [usual, ...others] = await inTurn(ROUNDS, ...sides);
    for (const [i, shape] of Object.keys(shapes).entries()) {
      results.push(within(`${name}, ${shape}`, others[i].seconds, usual.seconds, "s", 3));
    }
  }
  return results;
}

export function shortRows() {
  return compare((name) => ({ "seq_len 8": piped(name, VALUES / 8, "seq_len=8") }));
}

/** A workload with 16 features: every sampler and range in it gets a `feature_size`. */
function widened(name: string, folder: string) {
  const path = join(folder, `${name}.yaml`);
  const leaf = /(_target_: startorch\.sequence\.(Rand\w+|Arange))/g;
  const text = Deno.readTextFileSync(workload(name));
  Deno.writeTextFileSync(path, text.replace(leaf, "$1, feature_size: 16"));
  return path;
}

export function shapes() {
  return inFolder((folder) =>
    compare((name) => ({
      "seq_len 10^6": piped(name, Math.round(VALUES / 1e6), "seq_len=1000000"),
      "batch_size 1": piped(name, 1, `num_batches=${ROWS}`),
      // A Wiener process has one feature.
      ...name !== "wiener" &&
        { "16 features": piped(name, ROWS / 16).with(0, widened(name, folder)) },
    }))
  );
}
