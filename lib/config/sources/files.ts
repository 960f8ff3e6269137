import { readdirSync, statSync } from "node:fs";
import { join, relative, sep } from "node:path";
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
  for (const file of withoutExtension(path) === path ? [`${path}.yaml`, `${path}.yml`] : [path]) {
    const text = read(file);
    if (text !== undefined) return parseConfig(text, file);
  }
}

/** What is at `path`; undefined if nothing is, or if it cannot be reached. */
export function kindAt(path: string): "folder" | "file" | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats && (stats.isDirectory() ? "folder" : "file");
  } catch {
    return undefined;
  }
}

export class FolderSource implements Source {
  constructor(private readonly folder: string) {}

  load(path: string): Config | undefined {
    return loadFirst(
      join(this.folder, path),
      (file) => kindAt(file) === "file" ? readConfigFile(file) : undefined,
    );
  }

  list(group: string): Listing | undefined {
    const folder = join(this.folder, group), listing: Listing = { options: [], groups: [] };
    if (kindAt(folder) !== "folder") return undefined;
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      const { name } = entry;
      if (name.startsWith(".")) continue;
      if (entry.isSymbolicLink() ? kindAt(join(folder, name)) === "folder" : entry.isDirectory()) {
        listing.groups.push(name);
      } else if (withoutExtension(name) !== name) listing.options.push(withoutExtension(name));
    }
    return listing;
  }
}

export function embeddedKey(folder: string, path: string): string {
  return relative(".", join(folder, path)).replaceAll(sep, "/");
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
