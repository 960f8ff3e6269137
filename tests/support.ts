/** What the tests of graphs and generators share. */
import { Runner } from "../lib/engine/runner.ts";
import { prepare } from "../lib/generators/generator.ts";
import { compile } from "../lib/plan/compile.ts";
import { readValueSettings } from "../lib/plan/keys/values.ts";
import { createRegistry } from "../lib/plan/registry.ts";
import { seedKey, threefry } from "../lib/random/bits.ts";
import type { Tensor } from "../lib/tensor/tensor.ts";

export const registry = createRegistry();

/** Traces a config of run keys. Where int and float differ, write an integer as a bigint. */
export function compiledOf(config: Record<string, unknown>) {
  return compile(readValueSettings(registry, (key) => config[key]), "cpu");
}

/** The fields of a config's rows, from `firstRow` on, by name. */
export async function rowsOf(config: Record<string, unknown>, firstRow = 0) {
  const settings = readValueSettings(registry, (key) => config[key]);
  await prepare([settings.generator, settings.transforms]);
  const device = settings.isPortable ? "portable" : "cpu";
  const { program, batchRows } = compile(settings, device);
  const runner = Runner.open(program, device);
  try {
    const rows = batchRows * Number(config.num_batches ?? 1) - firstRow;
    const tensors = await runner.rows(firstRow, rows);
    return Object.fromEntries(program.fields.map(({ name }, i) => [name, tensors[i]]));
  } finally {
    runner.close();
  }
}

export function numbers({ data }: Tensor) {
  return Array.from(data as ArrayLike<number | bigint>, Number);
}

/** Repeatable numbers in [0, 1), for property tests. */
export function seeded(seed: number) {
  let count = 0;
  return () => threefry(seedKey(BigInt(seed)), [count++, 0, 0, 0])[0] / 2 ** 32;
}
