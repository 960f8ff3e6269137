import { InputError } from "../lib/errors.ts";
import { defaultRegistry } from "../lib/pipeline/registry.ts";
import { loadPlugins } from "./plugins.ts";
import { print, table } from "./print.ts";

export async function list(
  word: string | undefined,
  { plugin }: { plugin?: string[] },
): Promise<void> {
  await loadPlugins(plugin);
  const wanted = word?.toLowerCase() ?? "", all = defaultRegistry.targets();
  const having = (texts: (target: typeof all[number]) => string[]): typeof all =>
    all.filter((target) => texts(target).some((text) => text.toLowerCase().includes(wanted)));
  // Descriptions are searched only for a word that is in no name.
  const named = having(({ name, aliases = [] }) => [name, ...aliases]);
  const found = named.length ? named : having(({ doc = "" }) => [doc]);
  if (!found.length) throw new InputError(`no target mentions "${word}"`);
  found.sort((a, b) => a.name < b.name ? -1 : 1);
  print(table(found.map(({ name, doc = "" }) => [name, doc])));
}
