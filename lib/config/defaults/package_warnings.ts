/** Hydra finds a package's keywords inside longer names too, which is seldom what was meant. */
import type { Warning } from "../../warnings.ts";
import type { Config } from "../sources/config.ts";
import { type Entry, packageOf, type Scope, writtenPackage } from "./entry.ts";

/** Warns of a name that loses letters because it holds `_global_`, `_group_` or `_name_`. */
export function packageWarnings(config: Config, entry: Entry, scope: Scope): Warning[] {
  const result = packageOf(entry, scope, config.package);
  const names = writtenPackage(entry, scope, config.package).split(".");
  const cut = names.findLast((name) => name.includes("_global_"));
  const isCutCleanly = !cut || (/^_+global__?$/.test(cut) && !result.startsWith("."));
  const stated = (entry.package ?? config.package ?? "").split(".");
  const name = isCutCleanly ? stated.find((name) => /[a-z\d]_(group|name)_/i.test(name)) : cut;
  if (!name) return [];
  const [keyword] = /_(global|group|name)_/.exec(name)!;
  return [{
    reason: `${name} holds ${keyword}, so the config lands at "${result || "_global_"}"`,
    place: { file: config.file },
    hint: `write ${keyword} alone between dots, or choose a name without it`,
  }];
}
