import { globSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** What `deno task build` writes in place of this name. A source run has none. */
declare const EMBEDDED_CONFIGS: readonly (readonly [string, string])[] | undefined;

/** The configs that ship with datagen, as path to text: `conf/sine.yaml` and so on. */
export function embeddedConfigs(): ReadonlyMap<string, string> {
  if (typeof EMBEDDED_CONFIGS !== "undefined") return new Map(EMBEDDED_CONFIGS);
  const root = join(import.meta.dirname!, "..");
  return new Map(
    globSync("conf/**/*.yaml", { cwd: root }).sort().map((path) => [
      path.replaceAll("\\", "/"),
      readFileSync(join(root, path), "utf8"),
    ]),
  );
}
