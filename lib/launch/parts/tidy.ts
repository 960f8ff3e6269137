/** Leaves a finished folder with nothing in it that a loader would trip over. */
import { basename, join } from "node:path";
import { utf8 } from "../../formats/bytes.ts";
import { loadFormat } from "../../formats/mod.ts";
import { attempt } from "../../formats/sink/temporary.ts";
import { folderManifestIn, JSON_MANIFEST, PARQUET_MANIFEST } from "../../manifest/folder.ts";
import type { Staging } from "../../run/staging.ts";
import type { Dataset } from "./dataset.ts";
import { namesIn } from "./records.ts";

/** Stages `text` as the folder's manifest. One that is there already keeps its name and its form. */
export async function stageManifest(
  staging: Staging,
  { folder, whole }: Dataset,
  text: string,
): Promise<void> {
  const { spec } = whole.files[0];
  const name = spec.format === "parquet" ? PARQUET_MANIFEST : JSON_MANIFEST;
  const path = folderManifestIn(folder) ?? join(folder, name);
  if (basename(path) !== PARQUET_MANIFEST) return staging.addText(path, text);
  const sink = await staging.open(path);
  const format = await loadFormat("parquet");
  const writer = await format.writer({ ...spec, rows: 0 }, sink);
  try {
    await sink.write(utf8(`\n${text}`));
    await writer.finish();
  } finally {
    writer.dispose?.();
  }
  await sink.close();
}

/** When the file was last written, by its file system's clock. */
export function modifiedAt(path: string): number {
  return attempt(() => Deno.statSync(path).mtime?.getTime()) ?? 0;
}

/** Removes the temporary files of killed tasks, which were last written `before` that time. */
export function removeLitter(folder: string, before = Infinity): void {
  for (const name of namesIn(folder)) {
    const path = join(folder, name);
    const isLitter = /^\.datagen-.*\.tmp$/.test(name) && modifiedAt(path) < before;
    if (isLitter) attempt(() => Deno.removeSync(path));
  }
}
