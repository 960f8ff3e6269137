/** What the wheel and the npm package have in common. */
import { join } from "node:path";
import project from "../../../deno.json" with { type: "json" };
import { startScript } from "../launcher.ts";
import type { Platform } from "../platforms.ts";
import { ROOT } from "../tools.ts";
import { type Entry, entryOf } from "./archive.ts";

export const VERSION: string = project.version;
export const SUMMARY = "Synthetic tensors and time series from composed YAML";

/** The bundle, Deno and ONNX Runtime for one platform. */
export interface Payload {
  readonly platform: Platform;
  readonly build: string;
  readonly files: readonly Entry[];
}

/** The page of the manual that a package shows as its own. */
export function readme(): string {
  return Deno.readTextFileSync(join(ROOT, "docs", "reference", "python.md"));
}

/** The `datagen` command. `folder` is a shell word, for the way from it to a payload's files. */
export function commandEntry(path: string, folder: string, build: string): Entry {
  const script = startScript("installed.sh")
    .replace("@FOLDER@", () => folder)
    .replace("@BUILD@", build);
  return entryOf(path, script, true);
}
