/** Holds a folder of parts against its manifest and its config. */
import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { falseClaim } from "../../manifest/claims.ts";
import { jobsOf } from "../../manifest/jobs.ts";
import type { Prepared } from "../../plan/plan.ts";
import type { RunOptions } from "../sweep.ts";
import { readTasks, type Task, withPrepared } from "../../run/run.ts";
import { judge, remade, type Verdict } from "../../manifest/verdict.ts";
import { dataNames, type Dataset, datasetOf, inputHash, shardTask, wholeOf } from "./dataset.ts";
import {
  disagreement,
  type FolderManifest,
  type Part,
  partsByShard,
  readFolderManifest,
  readPlan,
  Receipts,
} from "./records.ts";

const UNLISTED = "it is not in the manifest";

function unfinished(folder: string): Verdict {
  const path = folder;
  const plan = readPlan(folder);
  if (!plan) return { path, fault: existsSync(folder) ? "it has no manifest" : "it is missing" };
  const made = new Receipts(folder, plan).shards().size;
  return { path, fault: `it is unfinished: ${made} of ${plan.shards} parts are made` };
}

/** Makes one shard again, and judges its files against that and their entries in `listed`. */
async function judgeShard(
  job: Prepared,
  listed: readonly Part[],
  signal?: AbortSignal,
): Promise<Verdict[]> {
  const missing = job.files.filter(({ path }) => !existsSync(path));
  if (missing.length) return missing.map(({ path }) => ({ path, fault: "it is missing" }));
  return await remade(job, signal, (made) =>
    Array.fromAsync(job.files, async ({ path }, i) => {
      const part = listed.find(({ file }) => file === basename(path));
      if (!part) return { path, fault: UNLISTED };
      const verdict = await judge(job, made, i, part.sha256);
      const isTrue = part.first_row === job.first && part.rows === made.rows &&
        part.bytes === Deno.statSync(path).size;
      return verdict.fault || isTrue
        ? verdict
        : { path, fault: "the manifest misstates its rows or its size" };
    }));
}

/** A verdict on each part that is worth a word, and last one on the folder. */
async function* judgeFolder(
  dataset: Dataset,
  manifest: FolderManifest,
  signal?: AbortSignal,
): AsyncGenerator<Verdict> {
  const { folder, identity: { shards }, whole } = dataset;
  const listed = partsByShard(manifest);
  const others = new Set([...dataNames(dataset), ...manifest.parts.map(({ file }) => file)]);
  let unsound = 0;
  for (let shard = 0; shard < shards; shard++) {
    const verdicts = await withPrepared(shardTask(dataset, shard), (job) => {
      for (const { path } of job.files) others.delete(basename(path));
      return judgeShard(job, listed.get(shard) ?? [], signal);
    });
    unsound += Number(verdicts.some(({ fault }) => fault));
    yield* verdicts.filter(({ fault, remark }) => fault ?? remark);
  }
  for (const name of others) {
    yield { path: join(folder, name), fault: "it is not one of the parts" };
  }
  const faults = [
    unsound > 0 && `${unsound} of ${shards} parts are missing or damaged`,
    others.size > 0 && "it holds or lists files that are not its parts",
    falseClaim(manifest, {
      seed: whole.settings.recipe.seed,
      rows: whole.end,
      fields: whole.rows.fields.map((field) => ({ ...field, shape: [whole.end, ...field.shape] })),
    }),
  ];
  yield { path: folder, fault: faults.find(Boolean) || undefined, remark: `${shards} parts` };
}

async function datasetAt(task: Task, folder: string, shards: number): Promise<Dataset> {
  const whole = await wholeOf(task, shards);
  return datasetOf(task, whole, folder, { shards, input_sha256: await inputHash(task) });
}

/** Whether a folder, or just the part named `only`, is what the manifest's config gives. */
export async function* verifyFolder(
  folder: string,
  { registry, signal }: RunOptions,
  only?: string,
): AsyncGenerator<Verdict> {
  const manifest = readFolderManifest(folder);
  if (!manifest) return yield unfinished(folder);
  const [task] = await readTasks(jobsOf({ file: folder, overrides: [] }), registry);
  const dataset = await datasetAt(task, folder, manifest.shards);
  if (only === undefined) return yield* judgeFolder(dataset, manifest, signal);
  const part = manifest.parts.find(({ file, shard }) => file === only && shard < manifest.shards);
  if (!part) return yield { path: join(folder, only), fault: UNLISTED };
  yield* await withPrepared(
    shardTask(dataset, part.shard),
    (job) => judgeShard(job, partsByShard(manifest).get(part.shard)!, signal),
  );
}

/** Whether the folder that `task` names holds what it would write now. */
export async function* checkFolder(
  task: Task,
  shards: number,
  signal?: AbortSignal,
): AsyncGenerator<Verdict> {
  const folder = task.settings.output!;
  const dataset = await datasetAt(task, folder, shards);
  const manifest = readFolderManifest(folder);
  if (!manifest) return yield unfinished(folder);
  const other = disagreement(manifest, dataset.identity);
  if (other) return yield { path: folder, fault: `it was made with ${other}` };
  yield* judgeFolder(dataset, manifest, signal);
}
