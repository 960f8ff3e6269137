import { InputError } from "../lib/errors.ts";
import { defaultRegistry } from "../lib/plan/registry.ts";
import type { Target } from "../lib/registry/mod.ts";
import { loadPlugins } from "./plugins.ts";
import { print, table } from "./print.ts";

/** The targets that `word` names or is the kind of; failing that, those described with it. */
function mentioning(word: string): Target[] {
  const all = defaultRegistry.targets();
  const has = (text = ""): boolean => text.toLowerCase().includes(word.toLowerCase());
  const named = all.filter(({ name, kind, aliases = [] }) => [name, kind, ...aliases].some(has));
  return named.length ? named : all.filter(({ doc }) => has(doc));
}

export async function list(
  word: string | undefined,
  { plugin }: { plugin?: string[] },
): Promise<void> {
  await loadPlugins(plugin);
  const found = mentioning(word ?? "").sort((a, b) => a.name < b.name ? -1 : 1);
  if (!found.length) {
    throw new InputError(`no target mentions "${word}"`, { hint: "`datagen list` shows them all" });
  }
  print(table(found.map(({ name, doc = "" }) => [name, doc])));
}
