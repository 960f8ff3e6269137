/** Formulas against the `_target_` trees that make the same series, in CPU time. */
import { inTurn, ours, type Result, ROUNDS, ROWS, workload } from "../measure.ts";

export default async function formula() {
  const results: Result[] = [];
  for (const name of ["sine", "arma"]) {
    const run = (file: string) => () =>
      ours([workload(file), `batch_size=${ROWS}`, "output=-", "threads=1"]);
    const [text, tree] = await inTurn(ROUNDS, run(`${name}_formula`), run(name));
    results.push({
      work: `${name} as a formula, against its targets`,
      ours: text.cpuSeconds,
      peer: tree.cpuSeconds,
      unit: "CPU s",
      ratio: text.cpuSeconds / tree.cpuSeconds,
      bar: 1.1,
      atMost: true,
    });
  }
  return results;
}
