/** All that one emulated CPU does, since a start is slow. It prints its checksums as JSON. */
import { join } from "node:path";
import { run } from "../../mod.ts";
import { portableRows } from "../golden/checksums.ts";
import { entries } from "../golden/golden.ts";
import { configIn } from "../run/support.ts";
import { probeSums } from "./probes.ts";

/** A chaotic series from a start that each CPU rounds in its own way. */
const LORENZ = `
batch_size: 16
seq_len: 300
generator:
  _target_: datagen.Lorenz
  dt: 0.1
  burn_in: 0
  rho: { _target_: sequence.Exp, generator: { _target_: datagen.RedNoise, mean: 3.4, std: 0.01 } }
`;

const [folder, pattern] = Deno.args;
const output = `output=${join(folder, "lorenz.npy")}`;
await run(configIn(folder, LORENZ), ["device=cpu", "threads=1", output]);
const probes = await probeSums(folder);
const golden: Record<string, string> = {};
for (const { name, config } of entries()) {
  if (name.match(pattern)) golden[name] = (await portableRows(config)).checksum;
}
console.log(JSON.stringify({ probes, golden }));
