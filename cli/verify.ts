import type { Job } from "../lib/config/mod.ts";
import { InputError } from "../lib/errors.ts";
import { checkJobs, verifyPath } from "../lib/launch/check.ts";
import type { Verdict } from "../lib/manifest/verdict.ts";
import { loadPlugins } from "./plugins.ts";
import { tell } from "./print.ts";
import { interruption } from "./signals.ts";

function report({ path, fault, remark }: Verdict, failure: string): void {
  tell(fault ? `${path}: ${failure}: ${fault}` : `${path}: ok${remark ? ` (${remark})` : ""}`);
  if (fault) Deno.exitCode ||= 1;
}

export async function verify(files: string[], { plugin }: { plugin?: string[] }): Promise<void> {
  await loadPlugins(plugin);
  const signal = await interruption();
  for (const file of files) {
    try {
      for await (const verdict of verifyPath(file, { signal })) report(verdict, "mismatch");
    } catch (error) {
      // One file without a manifest should not hide how the others stand.
      if (!(error instanceof InputError) || files.length === 1) throw error;
      tell(error.message);
      Deno.exitCode = error.exitCode;
    }
  }
}

/** `run --check`. */
export async function check(jobs: readonly Job[], signal: AbortSignal): Promise<void> {
  for await (const verdict of checkJobs(jobs, { signal })) report(verdict, "stale");
}
