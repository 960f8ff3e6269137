import { basename, join } from "node:path";
import { demand } from "../errors.ts";
import { isEndless, type Plan } from "../plan/plan.ts";
import { guardOf } from "../run/guard.ts";
import { Staging } from "../run/staging.ts";
import { requireRoom, writePlan, type Written } from "../run/write.ts";

/** Makes the job's files in a folder of their own, which is gone once `action` has seen them. */
export async function remade<T>(
  plan: Plan,
  signal: AbortSignal | undefined,
  action: (made: Written) => Promise<T>,
): Promise<T> {
  demand(!isEndless(plan), "num_batches", "is null, so there is no whole file to compare");
  const folder = Deno.makeTempDirSync({ prefix: "datagen-" });
  const remove = (): void => Deno.removeSync(folder, { recursive: true });
  signal?.addEventListener("abort", remove);
  guardOf(signal)?.addScratch(folder);
  try {
    const place = (path: string): string => join(folder, basename(path));
    requireRoom(plan, place(plan.output));
    using staging = new Staging(signal);
    const made = await writePlan(plan, { staging, measure: true, place });
    staging.commit(folder);
    return await action(made);
  } finally {
    signal?.removeEventListener("abort", remove);
    if (!signal?.aborted) remove();
  }
}
