/** The hidden command with which a launcher starts one task. */
import { runUnit, takeOrder } from "../lib/launch/slurm/task.ts";
import { loadPlugins } from "./plugins.ts";
import { tell } from "./print.ts";
import { interruption } from "./signals.ts";

export async function task(folder: string, index: string): Promise<void> {
  const signal = await interruption();
  const order = await takeOrder(folder);
  await loadPlugins(order.plugins.map(({ path }) => path));
  await runUnit(folder, order, Number(index), { signal, notify: tell });
}
