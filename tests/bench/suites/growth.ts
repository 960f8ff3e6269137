/** CPU time and peak memory at ten times the usual size of each axis, against the usual size. */
import { join } from "node:path";
import { AXES } from "./axes.ts";
import { HERE, inFolder, type Measured, ours, type Result } from "../measure.ts";

const MIX = join(HERE, "../../conf/pretraining_mix.yaml");
/** Linear growth gives a ratio of at most 10, and quadratic growth nears 100. */
const LINEAR = 12;

function compared(work: string, usual: Measured, large: Measured): Result[] {
  const result = (unit: string, ours: number, peer: number) => (
    { work, ours, peer, unit, ratio: ours / peer, bar: LINEAR, atMost: true }
  );
  return [
    result("CPU s", large.cpuSeconds, usual.cpuSeconds),
    result("MB", large.megabytes, usual.megabytes),
  ];
}

export default function (): Promise<Result[]> {
  return inFolder(async (folder) => {
    const common = ["seed=1", "threads=1", `output=${join(folder, "out.npz")}`];
    const results: Result[] = [];
    for (const [name, { usual, config }] of Object.entries(AXES)) {
      const measure = async (size: number) => {
        const path = join(folder, "config.yaml");
        await Deno.writeTextFile(path, JSON.stringify(config(size), null, 1));
        return await ours([path, ...common]);
      };
      const work = `${name}, ${10 * usual} against ${usual}`;
      results.push(...compared(work, await measure(usual), await measure(10 * usual)));
    }
    // The weight makes the row one of KernelSynth, the costliest family.
    const row = [MIX, ...common, "batch_size=1", "generator.generators.0.weight=1e9"];
    const mix = (steps: number) => ours([...row, `seq_len=${steps}`]);
    const work = "steps of pretraining_mix, 100000 against 10000";
    return [...results, ...compared(work, await mix(10_000), await mix(100_000))];
  });
}
