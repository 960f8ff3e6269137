import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/**
 * The configs that ship with datagen, as path to text: `conf/sine.yaml` and so on. A source run
 * reads them from the checkout. The build replaces this module with one that holds their text.
 */
export function embeddedConfigs(): ReadonlyMap<string, string> {
  const folder = join(import.meta.dirname!, "..", "conf");
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" });
  return new Map(
    names.filter((name) => /\.ya?ml$/.test(name)).sort().map((name) => [
      `conf/${name.replaceAll("\\", "/")}`,
      readFileSync(join(folder, name), "utf8"),
    ]),
  );
}
