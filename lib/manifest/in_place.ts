/** A file that `datagen.Load` wrote in place of its input. */
import type { Job } from "../config/mod.ts";
import { InputError } from "../errors.ts";
import { expandHome, isSameFile } from "../paths.ts";
import { MANIFEST_SUFFIX, readManifest } from "./read.ts";

/** Refuses the job of a manifest that would read the very file which that manifest describes. */
export async function refuseSecondPass(job: Job): Promise<void> {
  const file = job.composition.tree.root.place?.file;
  if (!file?.endsWith(MANIFEST_SUFFIX)) return;
  const loaded = job.get(["generator", "path"]);
  const dataPath = file.slice(0, -MANIFEST_SUFFIX.length);
  if (typeof loaded !== "string" || !isSameFile(expandHome(loaded), dataPath)) return;
  const { sha256Of } = await import("./checksum.ts");
  // With other bytes, the input has been put back.
  if (await sha256Of(dataPath) !== readManifest(file).sha256) return;
  throw new InputError(`${dataPath} replaced its own input, so its steps would be applied twice`, {
    place: { file },
    hint: "put the input back first, or name a copy of it with generator.path=FILE",
  });
}
