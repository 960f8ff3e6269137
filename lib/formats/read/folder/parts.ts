/** The data files in a folder. */
import { join } from "node:path";
import { InputError } from "../../../errors.ts";
import { namedFormat } from "../open.ts";

export interface Part {
  readonly path: string;
  /** From folders named `key=value`, as Hive names them. A null is `undefined`. */
  readonly keys: ReadonlyMap<string, string | undefined>;
}

const NULL_KEY = "__HIVE_DEFAULT_PARTITION__";
/** What datagen and Hugging Face keep beside their data. */
const NO_DATA = /\.manifest\.json$|^(dataset_info|dataset_dict|state)\.json$/;
const MAX_DEPTH = 32;

function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** `part-2` comes before `part-10`. */
function inOrder(names: readonly string[]): string[] {
  const keyOf = (name: string): string => name.replace(/\d+/g, (run) => run.padStart(20, "0"));
  return names.toSorted().sort((a, b) => Number(keyOf(a) > keyOf(b)) - Number(keyOf(a) < keyOf(b)));
}

function walk(folder: string, keys: Part["keys"], depth: number): Part[] {
  if (depth > MAX_DEPTH) throw new InputError("its folders are nested too deeply");
  const names = [...Deno.readDirSync(folder)].map(({ name }) => name);
  return inOrder(names).flatMap((name) => {
    if (/^[._]/.test(name) || NO_DATA.test(name)) return [];
    const path = join(folder, name);
    if (!Deno.statSync(path).isDirectory) return [{ path, keys }];
    const [, key, value] = /^([^=]+)=(.*)$/s.exec(name) ?? [];
    if (key === undefined) return walk(path, keys, depth + 1);
    const text = value === NULL_KEY ? undefined : unescaped(value);
    return walk(path, new Map(keys).set(unescaped(key), text), depth + 1);
  });
}

export function isFolder(path: string): boolean {
  try {
    return path !== "-" && Deno.statSync(path).isDirectory;
  } catch {
    return false;
  }
}

/** In order. Where some names give a format, the other files are taken for notes. */
export function partsOf(folder: string): Part[] {
  const all = walk(folder, new Map(), 0);
  const named = all.filter(({ path }) => namedFormat(path));
  return named.length ? named : all;
}

/** The files that reading `path` reads. */
export function filesOf(path: string): string[] {
  return isFolder(path) ? partsOf(path).map((part) => part.path) : [path];
}
