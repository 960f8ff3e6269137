/** The entries of a defaults list, and where each one looks and lands. */
import { posix } from "node:path";
import { InputError, type Place } from "../../errors.ts";
import { blaming } from "../fault.ts";
import { type Override, parseOverride } from "../grammar/override.ts";
import type { Node } from "../node.ts";
import { kindOf } from "../python/text.ts";

export type Option = string | readonly string[] | null;

export interface Entry {
  /** A `config` is a path such as `db/base`; a `group` is `db: base`, which can be overridden. */
  readonly kind: "self" | "config" | "group" | "patch";
  /** As written: relative to the config that holds the entry, unless it starts with `/`. */
  readonly group: string;
  readonly option: Option;
  readonly package?: string;
  readonly optional?: boolean;
  readonly override?: boolean;
  /** Whether the option takes the place of what its package held, instead of merging into it. */
  readonly replaces?: boolean;
  readonly edits?: readonly Override[];
  readonly place?: Place;
}

/** The group and package of the config that holds an entry. */
export interface Scope {
  readonly group: string;
  readonly package: string;
}

export const TOP: Scope = { group: "", package: "" };

export function configEntry(path: string, rest: Partial<Entry> = {}): Entry {
  const slash = path.lastIndexOf("/");
  return {
    ...rest,
    kind: "config",
    group: path.slice(0, slash + 1),
    option: path.slice(slash + 1),
  };
}

function splitPackage(text: string): [name: string, target?: string] {
  const at = text.search(/@(?![^{]*\})/);
  return at < 0 ? [text] : [text.slice(0, at), text.slice(at + 1)];
}

function stringOf({ content, place }: Node, what: string): string {
  if (typeof content === "string") return content;
  throw new InputError(`${what} must be a string, not ${kindOf(content)}`, {
    place,
    hint: typeof content === "object" ? undefined : "put it in quotes",
  });
}

function optionOf(node: Node): Option {
  if (node.content === null) return null;
  const name = (item: Node): string => stringOf(item, "the name of an option");
  return Array.isArray(node.content) ? node.content.map(name) : name(node);
}

function patchOf({ content }: Node): Override[] {
  if (!Array.isArray(content)) throw new InputError("_patch_ must be a list of overrides");
  return content.map((item) => parseOverride(stringOf(item, "a patch"), item.place));
}

function parseEntry(node: Node): Entry {
  const { content, place } = node;
  if (!(content instanceof Map)) {
    const [path, target] = splitPackage(stringOf(node, "an entry of the defaults list"));
    if (path !== "_self_") return configEntry(path, { package: target, place });
    if (target !== undefined) throw new InputError("_self_ cannot have a package");
    return { kind: "self", group: "", option: null, place };
  }
  // Hydra 1.0 wrote `optional: true` beside the group.
  const pairs = node.children().filter(([key]) => content.size === 1 || key !== "optional");
  if (pairs.length !== 1) {
    throw new InputError("an entry of the defaults list must name one group", {
      hint: 'start each entry with "- "',
    });
  }
  const [[key, value]] = pairs;
  const [head, target] = splitPackage(String(key));
  const keywords = head.trim().split(/ +/);
  const group = keywords.pop()!;
  if (group === "_patch_") {
    return {
      kind: "patch",
      group: "",
      option: null,
      package: target,
      edits: patchOf(value),
      place,
    };
  }
  if (!group || keywords.some((word) => word !== "optional" && word !== "override")) {
    throw new InputError(`expected "[optional] [override] GROUP", got "${key}"`);
  }
  return {
    kind: "group",
    group,
    option: optionOf(value),
    package: target,
    optional: keywords.includes("optional") || node.child("optional")?.content === true,
    override: keywords.includes("override"),
    place,
  };
}

export function parseDefaults(list: Node): Entry[] {
  if (!Array.isArray(list.content)) {
    throw new InputError(`defaults must be a list, not ${kindOf(list.content)}`, {
      place: list.place,
    });
  }
  const entries = list.content.map((node) => blaming(node.place, () => parseEntry(node)));
  const [, again] = entries.filter(({ kind }) => kind === "self");
  if (again) throw new InputError("_self_ is listed twice", { place: again.place });
  return entries;
}

/** The folder of an entry's options, from the top of the config folder. It may start with `..`. */
export function groupOf({ group }: Entry, scope: Scope): string {
  const path = posix.join(group.startsWith("/") ? "." : scope.group, `./${group}`, ".");
  return path === "." ? "" : path;
}

/** The name by which overrides know a group. */
export function groupName(group: string): string {
  return group.replace(/^(\.\.(\/|$))+/, "");
}

/** An entry's package before `_global_` is applied. `header` is its config's `# @package`. */
export function writtenPackage(entry: Entry, scope: Scope, header?: string): string {
  const segments = scope.package ? scope.package.split(".") : [];
  const fromHeader = header === "_group_" ? undefined : header && `_global_.${header}`;
  const written = entry.package ?? fromHeader;
  if (written === undefined) {
    for (const folder of entry.group.split("/")) {
      if (folder === "..") segments.pop();
      else if (folder && folder !== ".") segments.push(folder);
    }
  } else if (written !== "" && written !== "_here_") {
    if (written.includes("_group_")) segments.length = 0;
    const group = groupName(groupOf(entry, scope)).replaceAll("/", ".");
    const name = typeof entry.option === "string" ? entry.option : "_name_";
    const expanded = written.replaceAll("_group_", () => group).replaceAll("_name_", () => name);
    segments.push(...expanded.split(".").filter(Boolean));
  }
  return segments.join(".");
}

/**
 * The dotted key under which an entry's config lands. Hydra keeps what follows the last `_global_`
 * and one more character, even inside a name, so `__global__` is the top too.
 */
export function packageOf(entry: Entry, scope: Scope, header?: string): string {
  return writtenPackage(entry, scope, header).replace(/^.*_global_.?/, "");
}

/** What an override must name to reach a group entry: `group`, or `group@package` if it is moved. */
export function keyOf(entry: Entry, scope: Scope): string {
  const name = groupName(groupOf(entry, scope));
  const target = packageOf(entry, scope);
  return target === name.replaceAll("/", ".") ? name : `${name}@${target || "_global_"}`;
}
