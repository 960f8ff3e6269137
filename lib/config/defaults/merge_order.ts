/** Sorts overrides into those of groups and those of values, and expands the defaults with them. */
import { InputError } from "../../errors.ts";
import type { Environment } from "../evaluator.ts";
import { ListEdit, valueOf } from "../grammar/argument.ts";
import { type Override, targetOf } from "../grammar/override.ts";
import { kindOf } from "../python/text.ts";
import type { Repository } from "../sources/repository.ts";
import type { Value } from "../value.ts";
import type { Option } from "./entry.ts";
import { type Chosen, Expansion, type Step, type Wishes } from "./expand.ts";

/** What composing needs beside the overrides. */
export interface Context extends Environment {
  readonly repository: Repository;
  readonly openKeys: readonly string[];
  readonly namedKeys?: readonly string[];
  readonly rootKey?: string;
}

/** What goes into a config, in order: the steps of its defaults lists, then the edits. */
export interface MergeOrder {
  readonly steps: readonly Step[];
  readonly choices: ReadonlyMap<string, Chosen>;
  /** The overrides that set values. */
  readonly edits: readonly Override[];
}

function isOption(value: Value): value is string | string[] {
  return [value].flat().every((name) => typeof name === "string");
}

function valueIn({ value }: Override): Value {
  return value === undefined ? null : valueOf(value);
}

function namesOptions(override: Override, repository: Repository): boolean {
  const value = valueIn(override);
  const names = [value].flat();
  return isOption(value) && names.length > 0 &&
    names.every((name) => repository.hasOption(override.key, name as string));
}

/** Whether the key may mean a value although a folder has its name. */
function mayBeValue(override: Override, { openKeys, repository }: Context): boolean {
  if (override.package !== undefined) return false;
  const { options, groups } = repository.list(override.key);
  return openKeys.includes(override.key) || options.length + groups.length === 0;
}

function aimsAtGroup(override: Override, context: Context): boolean {
  const { value, key, prefix } = override;
  const { repository } = context;
  if (value instanceof Map || value instanceof ListEdit || key.includes(".")) return false;
  if (namesOptions(override, repository)) return true;
  if (!repository.hasGroup(key)) return false;
  const mayChoose = prefix === ""
    ? isOption(valueIn(override))
    : prefix === "~" && value === undefined;
  return mayChoose || !mayBeValue(override, context);
}

function wishesOf(overrides: Iterable<Override>, replacing: ReadonlySet<Override>): Wishes {
  const wishes: Wishes = { selections: new Map(), deletions: new Map(), appended: [] };
  for (const override of overrides) {
    const { prefix, key, place } = override;
    const value = valueIn(override);
    if (prefix === "++") {
      throw new InputError(`${key} is a config group, so use ${key}= or +${key}=`, { place });
    }
    const isDeletable = value === null || typeof value === "string";
    const isValid = prefix === "~" ? isDeletable : isOption(value);
    if (!isValid) {
      throw new InputError(
        `${key} is a config group, so it takes an option's name, not ${kindOf(value)}`,
        {
          place,
          hint: value === null ? `to drop the group, use ~${key}` : "put the name in quotes",
        },
      );
    }
    const option = value as Option;
    const replaces = replacing.has(override);
    if (prefix === "+" || replaces) {
      wishes.appended.push({
        kind: "group",
        group: `/${key}`,
        option,
        package: override.package,
        replaces,
        place,
      });
    } else wishes[prefix ? "deletions" : "selections"].set(targetOf(override), { option, place });
  }
  return wishes;
}

function checkUsed({ selections, deletions }: Wishes, choices: MergeOrder["choices"]): void {
  for (const [key, { used, place, option }] of selections) {
    // The groups below a sweeper or launcher belong to its plugin, which is not run.
    if (used || /^hydra\/(sweeper|launcher)\//.test(key)) continue;
    const moved = [...choices.keys()].filter((other) => other.split("@")[0] === key.split("@")[0]);
    throw new InputError(`cannot override ${key}: it is not in the defaults list`, {
      place,
      hint: moved.length
        ? `did you mean ${moved.join(" or ")}?`
        : `to add it, use +${key}=${option}`,
    });
  }
  for (const [key, { used, place, option }] of deletions) {
    if (used) continue;
    const entry = option === null ? key : `${key}: ${option}`;
    throw new InputError(`cannot delete "${entry}": it is not in the defaults list`, { place });
  }
}

/** Of two choices for one group, the later wins. */
function withoutOutdated(overrides: readonly Override[]): Override[] {
  return overrides.filter((override, i) => {
    if (override.prefix !== "") return true;
    const laterChoices = overrides.slice(i + 1).filter(({ prefix }) => prefix === "");
    return !laterChoices.some((later) => targetOf(later) === targetOf(override));
  });
}

function isUsed(override: Override, { selections, deletions }: Wishes): boolean {
  const wished = override.prefix ? deletions : selections;
  return wished.get(targetOf(override))?.used ?? false;
}

/** A `partial` order is made without a sweep's overrides, so it tolerates what they would mend. */
export function mergeOrderOf(
  overrides: readonly Override[],
  context: Context,
  partial: boolean,
): MergeOrder {
  const { repository } = context;
  const ofValues = new Set(overrides.filter((override) => !aimsAtGroup(override, context)));
  const aimedAtGroups = overrides.filter((override) => !ofValues.has(override));
  const ofGroups = new Set(withoutOutdated(aimedAtGroups));
  const replacing = new Set<Override>();
  for (;;) {
    const wishes = wishesOf(ofGroups, replacing);
    const expansion = new Expansion(repository, wishes, context, partial);
    const steps = expansion.steps();
    const { choices } = expansion;
    // Only the expansion shows whether a group has an entry. If not, its override means more.
    const stray = [...ofGroups].findLast((override) =>
      override.prefix !== "+" && !replacing.has(override) &&
      !isUsed(override, wishes) &&
      mayBeValue(override, context)
    );
    if (!stray) {
      if (!partial) checkUsed(wishes, choices);
      return { steps, choices, edits: overrides.filter((override) => ofValues.has(override)) };
    }
    if (!stray.prefix && namesOptions(stray, repository)) replacing.add(stray);
    else if (ofGroups.delete(stray)) ofValues.add(stray);
  }
}
