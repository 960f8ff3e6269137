/** Streams a job's chunks into its files. */
import { InputError } from "../errors.ts";
import { type Digest, isTerminal } from "../formats/mod.ts";
import { requireDisk } from "../plan/capacity.ts";
import { leastRowBytes, type Plan, STDOUT } from "../plan/plan.ts";
import type { Statistics } from "../tensor/statistics.ts";
import { sizeOf } from "../tensor/tensor.ts";
import { encodedChunks } from "./chunks.ts";
import { guardOf } from "./guard.ts";
import { type OutputOptions, Outputs } from "./outputs.ts";

/** A tile of rows with this many values may keep a thread busy for seconds. */
const LONG_ROW = 2 ** 15;

/** Whole files that still have their temporary names. */
export interface Written {
  readonly rows: number;
  /** For each file; there are none where the job wrote to stdout. */
  readonly files: readonly { readonly path: string; readonly digest: Digest }[];
  /** For each field, if the job was measured. */
  readonly statistics: readonly Statistics[];
}

/** Refuses a job that could only end in a garbled terminal or a full disk. */
export function requireRoom(plan: Plan, path: string): void {
  const { files, first, end, settings } = plan;
  const [{ spec }] = files;
  const isBinary = !["csv", "jsonl"].includes(spec.format);
  const toStdout = path === STDOUT;
  const toTerminal = spec.piped && (toStdout ? Deno.stdout.isTerminal() : isTerminal(path));
  if (isBinary && toTerminal) {
    throw new InputError(
      `${spec.format} is binary, and ${toStdout ? "stdout" : path} is a terminal`,
      {
        key: ["output"],
        hint: "pipe or redirect it, or use format=csv",
      },
    );
  }
  if (spec.piped || end === Infinity || settings.until) return;
  requireDisk((end - first) * leastRowBytes(plan), path);
}

export interface WriteOptions extends OutputOptions {
  readonly spawn?: () => Worker;
}

export async function writePlan(plan: Plan, options: WriteOptions): Promise<Written> {
  const { staging, measure, monitor, spawn } = options;
  const merge = measure ? await import("../tensor/statistics.ts") : undefined;
  const statistics = merge ? plan.rows.fields.map(() => merge.NO_STATISTICS) : [];
  const chunks = encodedChunks(plan, measure, spawn);
  using outputs = new Outputs();
  let rows = 0;
  try {
    // Parameters that are generated are checked by now, so a bad one leaves not even a folder.
    let next = await chunks.next();
    const longRows = plan.rows.fields.some(({ shape }) => sizeOf(shape) >= LONG_ROW);
    await guardOf(staging.signal)?.beforeFiles(longRows);
    await outputs.open(plan, options);
    for (; !next.done; next = await chunks.next()) {
      const chunk = next.value;
      staging.signal?.throwIfAborted();
      await outputs.write(chunk.encoded);
      for (const [i, part] of chunk.statistics.entries()) {
        statistics[i] = merge!.mergeStatistics(statistics[i], part);
      }
      rows += chunk.rows;
      monitor?.tallies.add(chunk.tallies);
      monitor?.advance(chunk.rows, plan.rows, chunk.statistics);
    }
    await outputs.finish();
  } finally {
    await chunks.return(undefined);
  }
  const files = await Promise.all(
    outputs.files.map(async ({ path, sink }) => ({ path, digest: await sink.close() })),
  );
  return { rows, files, statistics };
}
