/** Makes a folder's parts, and then its manifest. */
import { basename, join } from "node:path";
import { RunError } from "../../errors.ts";
import { MANIFEST_VERSION } from "../../manifest/read.ts";
import { sealOf } from "../../manifest/seal.ts";
import { shardRange } from "../../plan/keys/shard.ts";
import type { Monitor } from "../../run/monitor.ts";
import { withPlan } from "../../run/run.ts";
import { Staging } from "../../run/staging.ts";
import { writePlan } from "../../run/write.ts";
import { finalStatistics, mergeStatistics } from "../../tensor/statistics.ts";
import { VERSION } from "../../version.ts";
import { type Dataset, shardRun } from "./dataset.ts";
import {
  configRecordText,
  disagreement,
  type Part,
  partsByShard,
  readFolderManifest,
  readPending,
  type Receipt,
  Receipts,
  recordText,
} from "./records.ts";
import { modifiedAt, removeLitter, stageManifest } from "./tidy.ts";

/** The number of rows in the given shards. */
export function rowsIn({ whole, identity }: Dataset, shards: readonly number[]): number {
  const ranges = shards.map((index) => shardRange({ index, count: identity.shards }, whole.end));
  return ranges.reduce((sum, { first, end }) => sum + end - first, 0);
}

/** A task can outlive its run, whose folder may by then have gone to another. */
function requireOwnFolder({ folder, identity }: Dataset): void {
  const found = readPending(folder) ?? readFolderManifest(folder);
  if (found && !disagreement(found, identity)) return;
  throw new RunError(`${folder} is no longer the folder of this run`);
}

/** Writes a shard's files and its receipt, and gives the paths of the files. */
export function writeShard(
  dataset: Dataset,
  shard: number,
  monitor: Monitor,
  signal?: AbortSignal,
): Promise<string[]> {
  const { folder, identity } = dataset;
  return withPlan(shardRun(dataset, shard), async (plan) => {
    using staging = new Staging(signal);
    const { files, rows, statistics } = await writePlan(plan, { staging, measure: true, monitor });
    const device = plan.device.split(":")[0];
    const parts: Part[] = [];
    for (const { path, digest: { bytes, sha256 } } of files) {
      const seal = await sealOf({ config: identity.config, sha256 });
      const file = basename(path);
      parts.push({ file, shard, first_row: plan.first, rows, bytes, sha256, seal, device });
    }
    const receipt: Receipt = { parts, statistics };
    await staging.addText(new Receipts(folder, identity).path(shard), recordText(receipt));
    requireOwnFolder(dataset);
    staging.commit(folder);
    return files.map(({ path }) => path);
  });
}

/** The manifest's `fields`, from the receipts of all shards in order. */
function fieldsOf({ whole }: Dataset, receipts: readonly Receipt[]): object[] {
  return whole.rows.fields.map(({ name, shape, dtype }, i) => {
    const merged = receipts.map(({ statistics }) => statistics[i]).reduce(mergeStatistics);
    return { name, shape: [whole.end, ...shape], dtype, statistics: finalStatistics(merged) };
  });
}

/**
 * Writes the manifest, if every pending part has its receipt. Any number of tasks may try at once:
 * they would write the same text, and the receipts go only once it is there.
 */
export async function finish(dataset: Dataset, signal?: AbortSignal): Promise<void> {
  const { folder, identity: { config, ...identity }, whole, run } = dataset;
  const record = readPending(folder);
  const store = new Receipts(folder, dataset.identity);
  const covered = (made: { has(shard: number): boolean }): boolean =>
    record !== undefined && record.pending.every((shard) => made.has(shard));
  if (!covered(store.shards())) return;
  const receipts = store.read();
  const earlier = readFolderManifest(folder);
  const made = partsByShard(earlier, receipts);
  const shards = Array.from({ length: identity.shards }, (_, shard) => shard);
  if (!covered(receipts) || !shards.every((shard) => made.has(shard))) return;
  const parts = shards.flatMap((shard) => made.get(shard)!);
  const manifest = {
    format_version: MANIFEST_VERSION,
    datagen_version: VERSION,
    format: whole.files[0].spec.format,
    bytes: parts.reduce((sum, { bytes }) => sum + bytes, 0),
    seed: run.settings.seed,
    rows: whole.end,
    ...identity,
    fields: earlier?.fields ?? fieldsOf(dataset, shards.map((shard) => receipts.get(shard)!)),
    parts,
  };
  using staging = new Staging(signal);
  await stageManifest(staging, dataset, configRecordText(manifest, config));
  staging.commit(folder);
  // What is newer than every receipt may be the manifest that another task is writing.
  removeLitter(folder, Math.max(...shards.map((shard) => modifiedAt(store.path(shard)))));
  store.clear();
}

/** The paths of the parts, if the folder is finished. */
export function finishedPaths({ folder }: Dataset): string[] | undefined {
  if (readPending(folder)) return undefined;
  return readFolderManifest(folder)?.parts.map(({ file }) => join(folder, file));
}
