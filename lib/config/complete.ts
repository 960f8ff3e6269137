/** What a shell can offer after a config's name. */
import { type Origin, Repository } from "./sources/repository.ts";
import type { Value } from "./value.ts";

/** Folders deeper than this are unlikely to be groups, and a completion must be quick. */
const GROUP_DEPTH = 4;

/** The options of each group beside a config, by the group's name, such as `table/key`. */
export function listGroups(origin: Origin): Map<string, string[]> {
  const repository = new Repository(origin);
  const groups = new Map<string, string[]>();
  const visit = (group: string, depth: number): void => {
    const listing = repository.list(group);
    if (group && listing.options.length) groups.set(group, listing.options);
    if (depth === GROUP_DEPTH) return;
    for (const name of listing.groups) visit(group ? `${group}/${name}` : name, depth + 1);
  };
  visit("", 0);
  return groups;
}

/** The dotted key of every value in a config, each container before what it holds. */
export function listKeys(config: Value): string[] {
  if (!(config instanceof Map || Array.isArray(config))) return [];
  return [...config.entries()].flatMap(([key, item]) => [
    String(key),
    ...listKeys(item).map((below) => `${key}.${below}`),
  ]);
}
