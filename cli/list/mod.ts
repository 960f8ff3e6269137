import { InputError } from "../../lib/errors.ts";
import { defaultRegistry } from "../../lib/plan/registry.ts";
import { loadPlugins } from "../plugins.ts";
import { print, table } from "../print.ts";
import { configEntries, type Entry, formulaEntries, targetEntries } from "./entries.ts";
import { overview, underHeadings } from "./screen.ts";
import { search } from "./search.ts";

function entriesFor(word: string | undefined): Entry[] {
  const targets = targetEntries(defaultRegistry);
  if (!word) return targets;
  const found = search(word, [...targets, ...formulaEntries(), ...configEntries()]);
  if (found.length) return found;
  throw new InputError(`no target mentions "${word}"`, { hint: "`datagen list` shows them all" });
}

export async function list(
  word: string | undefined,
  { plugin, all }: { plugin?: string[]; all?: boolean },
): Promise<void> {
  await loadPlugins(plugin);
  const entries = entriesFor(word);
  if (!Deno.stdout.isTerminal()) {
    // Scripts read a name from each line, so there are no headings.
    return print(table(entries.map(({ name, doc, group }) => [name, `${doc}  [${group}]`])));
  }
  const width = process.stdout.columns || 100;
  print(word || all ? underHeadings(entries, width) : overview(defaultRegistry, width));
}
