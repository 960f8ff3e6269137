import { InputError, type KeyPath } from "../../errors.ts";
import { type Entry, parseDefaults } from "../defaults/entry.ts";
import { located } from "../fault.ts";
import { checkTemplates } from "../grammar/interpolation.ts";
import { LIMITS, overLimit } from "../limits.ts";
import type { Node } from "../node.ts";
import type { Plain } from "../plain.ts";
import { kindOf } from "../python/text.ts";
import { checkFileSize } from "../text_file.ts";
import { readYaml } from "../yaml/mod.ts";
import { type Header, parseHeader } from "./header.ts";

/** The type of a stored config. */
export interface ConfigType {
  /** Whether the type has a field at `path`, which may then be set without `+`. */
  declares(path: KeyPath): boolean;
  /** Refuses a key that the type cannot have. */
  checkKey(path: KeyPath): void;
  /** The checked and converted value. A fault is an `InputError` with a key below the config. */
  check(value: Plain): Plain;
}

/** One config as it was written. */
export interface Config extends Header {
  readonly file: string;
  /** All of it but the defaults list. */
  readonly body: Node;
  readonly defaults: readonly Entry[];
  readonly type?: ConfigType;
}

/** The configs and folders directly inside a group. */
export interface Listing {
  /** The names of the configs, without an extension. */
  readonly options: string[];
  /** The names of the groups one level down. */
  readonly groups: string[];
}

/** Somewhere that configs are kept. Paths have `/` between their parts. */
export interface Source {
  load(path: string): Config | undefined;
  /** Undefined where there is no such group. */
  list(group: string): Listing | undefined;
}

export function withoutExtension(path: string): string {
  return path.replace(/\.ya?ml$/i, "");
}

/** Lists a group, given the path of every config. */
export function listPaths(paths: Iterable<string>, group: string): Listing | undefined {
  const prefix = group && `${group}/`;
  const listing: Listing = { options: [], groups: [] };
  for (const path of paths) {
    if (!path.startsWith(prefix)) continue;
    const [name, below] = path.slice(prefix.length).split("/");
    if (below === undefined) listing.options.push(withoutExtension(name));
    else listing.groups.push(name);
  }
  return listing.options.length + listing.groups.length ? listing : undefined;
}

export function configOf(body: Node, file: string, header: Header = {}): Config {
  body.content ??= new Map();
  if (!body.isContainer) {
    throw new InputError(`a config must be a mapping or a list, not ${kindOf(body.content)}`, {
      place: body.place,
      hint: 'write "key: value", with a space after the colon',
    });
  }
  checkTemplates(body);
  const defaults = body.child("defaults");
  if (body.content instanceof Map) body.content.delete("defaults");
  return { file, body, defaults: defaults ? parseDefaults(defaults) : [], ...header };
}

export function parseConfig(saved: string, file: string): Config {
  checkFileSize(saved.length, file);
  const text = saved.replace(/^\ufeff+/, "").replace(/\r\n?/g, "\n");
  // Parsing is slow at this size, so a file that would hold too many values is refused unparsed.
  if (text.split(/[,\n]/, LIMITS.values + 1).length > LIMITS.values) {
    throw located(overLimit("the file", LIMITS.values, "lines and commas"), { file });
  }
  return configOf(readYaml(text, file), file, parseHeader(text, file));
}
