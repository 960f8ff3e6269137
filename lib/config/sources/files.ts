import { basename, dirname, join, relative, sep } from "node:path";
import { absolute } from "../../paths.ts";
import { readConfigFile } from "../text_file.ts";
import {
  type Config,
  type Listing,
  listPaths,
  parseConfig,
  type Source,
  withoutExtension,
} from "./config.ts";

/** Loads the first of the files that a config's name can mean. */
function loadFirst(path: string, read: (file: string) => string | undefined): Config | undefined {
  const hasExtension = withoutExtension(path) !== path;
  const files = hasExtension ? [path] : [`${path}.yaml`, `${path}.yml`];
  for (const file of files) {
    const text = read(file);
    if (text !== undefined) return parseConfig(text, file);
  }
}

/** The entries of a folder; undefined if there is none at `path`, or it cannot be read. */
export function folderEntries(path: string): Deno.DirEntry[] | undefined {
  try {
    return [...Deno.readDirSync(path)];
  } catch {
    return undefined;
  }
}

export class FolderSource implements Source {
  constructor(private readonly folder: string) {}

  load(path: string): Config | undefined {
    return loadFirst(join(this.folder, path), readConfigFile);
  }

  has(path: string): boolean {
    return this.list(dirname(path))?.options.includes(withoutExtension(basename(path))) ?? false;
  }

  list(group: string): Listing | undefined {
    const folder = join(this.folder, group);
    const entries = folderEntries(folder);
    if (!entries) return undefined;
    const listing: Listing = { options: [], groups: [] };
    for (const { name, isDirectory, isSymlink } of entries) {
      if (name.startsWith(".")) continue;
      if (isDirectory || (isSymlink && folderEntries(join(folder, name)))) {
        listing.groups.push(name);
      } else if (withoutExtension(name) !== name) listing.options.push(withoutExtension(name));
    }
    return listing;
  }
}

export function embeddedKey(folder: string, path: string): string {
  return relative(Deno.cwd(), absolute(join(folder, path))).replaceAll(sep, "/");
}

/** Texts that stand in for files, keyed by their paths from the working directory. */
export class EmbeddedSource implements Source {
  constructor(
    private readonly folder: string,
    private readonly texts: ReadonlyMap<string, string>,
  ) {}

  #key(path: string): string {
    return embeddedKey(this.folder, path);
  }

  load(path: string): Config | undefined {
    return loadFirst(this.#key(path), (file) => this.texts.get(file));
  }

  has(path: string): boolean {
    const key = withoutExtension(this.#key(path));
    return this.texts.has(`${key}.yaml`) || this.texts.has(`${key}.yml`);
  }

  list(group: string): Listing | undefined {
    return listPaths(this.texts.keys(), this.#key(group));
  }
}
