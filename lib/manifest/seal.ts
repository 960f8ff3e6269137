/**
 * A seal ties a manifest's config to its file's hash. It shows an edit of either, which other
 * rounding might otherwise hide. It is no signature: anyone can make one.
 */
import { type ConfigMap, toJson } from "../config/mod.ts";
import { sha256 } from "../sha256.ts";

/** What a manifest says of how one file was made. */
export interface Origin {
  readonly config: ConfigMap;
  readonly sha256: string;
  /** Version 1.0 wrote none. */
  readonly seal?: string;
}

async function half(text: string): Promise<string> {
  return (await sha256(text)).slice(0, 16);
}

/** A hash of the config, and one of that and the file's. */
export async function sealOf(origin: Origin): Promise<string> {
  // A tool that only reformats JSON may turn 1.0 into 1.
  const ofConfig = await half(JSON.stringify(JSON.parse(toJson(origin.config))));
  return `${ofConfig}-${await half(ofConfig + origin.sha256)}`;
}

/** What has been edited since the seal was made, if there is one. */
export async function editOf(origin: Origin): Promise<"config" | "file" | undefined> {
  const expected = await sealOf(origin);
  if (origin.seal === undefined || origin.seal === expected) return undefined;
  return origin.seal.split("-")[0] === expected.split("-")[0] ? "file" : "config";
}
