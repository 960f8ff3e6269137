/** Finds which parts a folder lacks, and records them as pending. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { attempt } from "../../formats/sink/temporary.ts";
import { sha256Of } from "../../manifest/checksum.ts";
import { FOLDER_PENDING } from "../../manifest/folder.ts";
import { MANIFEST_VERSION } from "../../manifest/read.ts";
import { requireDisk } from "../../plan/capacity.ts";
import { locating } from "../../plan/keys/settings.ts";
import { leastRowBytes } from "../../plan/plan.ts";
import { Staging } from "../../run/staging.ts";
import type { LaunchOptions } from "../options.ts";
import { dataNames, type Dataset, refuseFolder, resuming } from "./dataset.ts";
import {
  configRecordText,
  disagreement,
  type Part,
  partsByShard,
  readFolderManifest,
  readPending,
  Receipts,
} from "./records.ts";

/** The dataset as its folder would have it. A folder that holds any other data is refused. */
export function adopt(given: Dataset): Promise<Dataset> {
  return locating(given.run.job, () => {
    const { folder } = given;
    const info = attempt(() => Deno.statSync(folder));
    if (info && !info.isDirectory) refuseFolder(given, "is a file, and the parts need a folder");
    const found = readPending(folder) ?? readFolderManifest(folder);
    const dataset = resuming(given, found);
    const { identity } = dataset;
    const other = found && disagreement(found, identity);
    if (other) refuseFolder(dataset, `holds the parts of a run with ${other}`);
    const [stranger] = found || new Receipts(folder, identity).shards().size
      ? []
      : dataNames(dataset);
    if (stranger) refuseFolder(dataset, `holds ${stranger}, and no manifest says what made it`);
    return dataset;
  });
}

async function isIntact(folder: string, parts: readonly Part[]): Promise<boolean> {
  for (const { file, bytes, sha256 } of parts) {
    const path = join(folder, file);
    if (attempt(() => Deno.statSync(path).size) !== bytes) return false;
    if (await sha256Of(path) !== sha256) return false;
  }
  return true;
}

/** The shards that are missing or damaged. It reads every part that is there. */
export async function survey(dataset: Dataset, options: LaunchOptions): Promise<number[]> {
  const { folder, identity, whole, run } = dataset;
  const { shards } = identity;
  const pending: number[] = [];
  const receipts = new Receipts(folder, identity).read();
  const made = partsByShard(readFolderManifest(folder), receipts);
  for (let shard = 0; shard < shards; shard++) {
    options.status?.(`checking part ${shard + 1} of ${shards}`);
    const parts = made.get(shard);
    if (parts?.length !== whole.files.length || !await isIntact(folder, parts)) pending.push(shard);
  }
  const bytes = leastRowBytes(whole) * whole.end * pending.length / shards;
  await locating(run.job, () => requireDisk(bytes, join(folder, "part-*")));
  if (pending.length < shards) {
    options.notify?.(`${folder}: ${shards - pending.length} of ${shards} parts are already made`);
  }
  return pending;
}

/** Records that the shards in `pending` are about to be made. */
export async function writePending(
  { folder, identity }: Dataset,
  pending: readonly number[],
  signal?: AbortSignal,
): Promise<void> {
  const receipts = new Receipts(folder, identity);
  for (const shard of pending) attempt(() => Deno.removeSync(receipts.path(shard)));
  const { config, ...rest } = identity;
  const record = { format_version: MANIFEST_VERSION, ...rest, pending };
  using staging = new Staging(signal);
  await staging.addText(join(folder, FOLDER_PENDING), configRecordText(record, config));
  staging.commit(folder);
}

/**
 * Gives what withdraws a pending record that has come to nothing, so that a mended config may use the folder.
 * Call it before that record is written: a folder that was there already stays.
 */
export function withdrawal(dataset: Dataset): () => void {
  const { folder, identity } = dataset;
  const isNew = !existsSync(folder);
  return () => {
    if (dataNames(dataset).length > 0) return;
    new Receipts(folder, identity).clear();
    // It is not recursive, so only an empty folder goes.
    if (isNew) attempt(() => Deno.removeSync(folder));
  };
}
