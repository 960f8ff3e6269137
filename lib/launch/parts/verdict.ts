/** Holds a folder of parts against its manifest and its config. */
import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { falseClaim } from "../../manifest/claims.ts";
import { inputHash } from "../../manifest/input.ts";
import { jobsOf } from "../../manifest/jobs.ts";
import { judge } from "../../manifest/judge.ts";
import { judgeFiles, onAnyDevice, type Verdict } from "../../manifest/verdict.ts";
import type { Plan } from "../../plan/plan.ts";
import { seriesPaths } from "../../plan/series/target.ts";
import type { RunOptions } from "../../run/options.ts";
import { readRuns, type Run, withPlan } from "../../run/run.ts";
import { dataNames, type Dataset, datasetOf, resuming, shardRun, wholeOf } from "./dataset.ts";
import {
  disagreement,
  type FolderManifest,
  type Identity,
  readFolderManifest,
  readPending,
  Receipts,
} from "./records.ts";

const UNLISTED = "it is not in the manifest";

function unfinished(folder: string): Verdict {
  const path = folder;
  const record = readPending(folder);
  if (!record) return { path, fault: existsSync(folder) ? "it has no manifest" : "it is missing" };
  const made = new Receipts(folder, record).shards().size;
  return { path, fault: `it is unfinished: ${made} of ${record.shards} parts are made` };
}

/** Makes one shard again, and judges its files against that and their entries in the manifest. */
function judgeShard(
  plan: Plan,
  { config, input_sha256, parts }: FolderManifest,
  signal?: AbortSignal,
): Promise<Verdict[]> {
  return judgeFiles(plan, signal, async (made, index) => {
    const { path } = plan.files[index];
    const part = parts.find(({ file, shard }) =>
      file === basename(path) && shard === plan.settings.shard!.index
    );
    if (!part) return { path, fault: UNLISTED };
    const verdict = await judge({ plan, made, index, signal }, { ...part, config, input_sha256 });
    if (verdict.fault) return verdict;
    const hasItsRows = part.first_row === plan.first && part.rows === made.rows;
    if (hasItsRows && part.bytes === Deno.statSync(path).size) return verdict;
    return { path, fault: "the manifest misstates its rows or its size" };
  });
}

/** A verdict on each part that is worth a word, and last one on the folder. */
async function* judgeFolder(
  dataset: Dataset,
  manifest: FolderManifest,
  signal?: AbortSignal,
): AsyncGenerator<Verdict> {
  const { folder, identity: { shards }, whole } = dataset;
  const others = new Set([...dataNames(dataset), ...manifest.parts.map(({ file }) => file)]);
  let unsound = 0;
  for (let shard = 0; shard < shards; shard++) {
    const verdicts = await withPlan(shardRun(dataset, shard), (plan) => {
      for (const { path } of plan.files) others.delete(basename(path));
      return judgeShard(plan, manifest, signal);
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
      seed: whole.settings.seed,
      rows: whole.end,
      fields: whole.rows.fields.map((field) => ({ ...field, shape: [whole.end, ...field.shape] })),
    }),
  ];
  yield { path: folder, fault: faults.find(Boolean) || undefined, remark: `${shards} parts` };
}

async function datasetAt(run: Run, folder: string, shards: number): Promise<Dataset> {
  const whole = await wholeOf(run, shards);
  return datasetOf(run, whole, folder, { shards, input_sha256: await inputHash(run) });
}

/** Whether a folder, or just the part named `only`, is what the manifest's config gives. */
export async function* verifyFolder(
  folder: string,
  { registry, signal }: RunOptions,
  only?: string,
): AsyncGenerator<Verdict> {
  const manifest = readFolderManifest(folder);
  if (!manifest) return yield unfinished(folder);
  const [run] = await readRuns(jobsOf({ file: folder, overrides: [] }), registry);
  const dataset = await datasetAt(run, folder, manifest.shards);
  const loadsSeries = seriesPaths(run.settings).length > 0;
  if (loadsSeries && dataset.identity.input_sha256 !== manifest.input_sha256) {
    return yield { path: folder, fault: "its input has changed since it was made" };
  }
  if (only === undefined) return yield* judgeFolder(dataset, manifest, signal);
  const part = manifest.parts.find(({ file, shard }) => file === only && shard < manifest.shards);
  if (!part) return yield { path: join(folder, only), fault: UNLISTED };
  yield* await withPlan(
    shardRun(dataset, part.shard),
    (plan) => judgeShard(plan, manifest, signal),
  );
}

/** Whether the folder that `run` names holds what it would write now. */
export async function* checkFolder(
  run: Run,
  shards: number,
  signal?: AbortSignal,
): AsyncGenerator<Verdict> {
  const folder = run.settings.output!;
  const given = await datasetAt(run, folder, shards);
  const manifest = readFolderManifest(folder);
  const dataset = resuming(given, manifest);
  if (!manifest) return yield unfinished(folder);
  const anywhere = (given: Identity): Identity => ({ ...given, config: onAnyDevice(given.config) });
  const other = disagreement(anywhere(manifest), anywhere(dataset.identity));
  if (other) return yield { path: folder, fault: `it was made with ${other}` };
  yield* judgeFolder(dataset, manifest, signal);
}
