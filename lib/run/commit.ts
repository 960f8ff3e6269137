/** Writes a plan's files, and gives them their names together with whatever describes them. */
import { dirname } from "node:path";
import type { Plan } from "../plan/plan.ts";
import type { RunFolder } from "./folder.ts";
import type { Monitor } from "./monitor.ts";
import { Staging } from "./staging.ts";
import { writePlan, type Written } from "./write.ts";

/** Small files that stand beside the data files, each under its data file's name and `suffix`. */
export interface Companions {
  readonly suffix: string;
  /** The text for each data file. Without it, those of an earlier run are removed. */
  readonly texts?: (written: Written) => Promise<string[]>;
}

/** Gives the paths of the data files; there are none where the rows went to a pipe. */
export async function commitPlan(
  plan: Plan,
  { suffix, texts }: Companions,
  { folder, monitor, signal }: { folder: RunFolder; monitor: Monitor; signal?: AbortSignal },
): Promise<string[]> {
  const { piped } = plan.files[0].spec;
  const isDescribed = texts !== undefined && !piped;
  using staging = new Staging(signal);
  const written = await writePlan(plan, {
    staging,
    measure: isDescribed || plan.settings.callbacks.length > 0,
    place: (path) => folder.place(path),
    monitor,
  });
  if (piped) return [];
  const paths = written.files.map(({ path }) => path);
  const described = await texts?.(written) ?? [];
  for (const [i, text] of described.entries()) await staging.addText(paths[i] + suffix, text);
  staging.commit(dirname(paths[0]));
  // An earlier run's companion would now describe a file that is gone.
  for (const path of isDescribed ? [] : paths) await Deno.remove(path + suffix).catch(() => {});
  return paths;
}
