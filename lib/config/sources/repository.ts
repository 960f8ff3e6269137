import { basename, dirname, join, posix } from "node:path";
import { InputError, nearest } from "../../errors.ts";
import { groupName } from "../defaults/entry.ts";
import { readConfigFile } from "../text_file.ts";
import { type Config, type Listing, parseConfig, type Source, withoutExtension } from "./config.ts";
import { EmbeddedSource, folderEntries, FolderSource } from "./files.ts";
import { isStockDefault, STOCK } from "./stock.ts";

/** Where the primary config and its groups are. */
export interface Origin {
  /** The primary config: a path, or with `configDir` a name inside that folder. */
  readonly file: string;
  /** The folder of the groups; by default the file's. With null, no folder is read. */
  readonly configDir?: string | null;
  /** The primary config's text, where it does not come from a file. */
  readonly text?: string;
  /** Texts that stand in for absent files, by path from the working directory. */
  readonly embedded?: ReadonlyMap<string, string>;
  /** Configs made in code, which are tried after the files. */
  readonly store?: Source;
}

/** The search path of one command. It reads each config and folder once, however many jobs ask. */
export class Repository {
  /** The primary config's path from the top of the search path. */
  readonly primaryPath: string;
  /** The primary config's folder, then those of `hydra.searchpath`. */
  readonly folders: string[];
  readonly #folder: string;
  readonly #sources: Source[] = [];
  /** A source that has configs to offer, but whose folders do not turn keys into groups. */
  readonly #quiet?: Source;
  readonly #configs = new Map<string, Config | undefined>();
  readonly #listings = new Map<string, Listing | undefined>();
  #primary?: Config;

  constructor(private readonly origin: Origin) {
    const { file, configDir, text, embedded, store } = origin;
    const isPath = configDir === undefined && text === undefined;
    this.#folder = isPath ? dirname(file) : configDir ?? ".";
    this.folders = [this.#folder];
    this.primaryPath = isPath || text !== undefined ? basename(file) : posix.normalize(file);
    const folder = new FolderSource(this.#folder);
    if (configDir !== null) this.#sources.push(folder);
    if (embedded) {
      const source = new EmbeddedSource(this.#folder, embedded);
      this.#sources.push(source);
      // The examples' groups must not capture the keys of a user's config in a folder of that name.
      const isOwn = (): boolean => !source.has(this.primaryPath) || folder.has(this.primaryPath);
      if (configDir !== null && isOwn()) this.#quiet = source;
    }
    if (store) this.#sources.push(store);
    this.#sources.push(STOCK);
  }

  get primary(): Config {
    this.#primary ??= this.#loadPrimary();
    return this.#primary;
  }

  #loadPrimary(): Config {
    const { file, text } = this.origin;
    const config = text === undefined
      ? this.load(this.primaryPath) ?? this.#loadAnyFile()
      : parseConfig(text, file);
    if (config.body.content instanceof Map) return config;
    throw new InputError("the primary config must be a mapping, not a list", {
      place: config.body.place,
    });
  }

  /** The primary config may have any extension, or be a pipe. */
  #loadAnyFile(): Config {
    const path = join(this.#folder, this.primaryPath);
    const text = this.origin.configDir === null ? undefined : readConfigFile(path);
    if (text !== undefined) return parseConfig(text, path);
    const { dir, base } = posix.parse(this.primaryPath);
    const name = withoutExtension(base);
    const near = nearest(name, this.list(dir).options);
    throw new InputError(
      folderEntries(path) ? "is a folder, not a config file" : "no such config file",
      {
        place: { file: path },
        hint: near && `did you mean ${near}${base.slice(name.length)}?`,
      },
    );
  }

  /** Adds a folder of `hydra.searchpath`, after the primary config's own. */
  addFolder(folder: string): void {
    this.folders.push(folder);
    this.#sources.splice(-1, 0, new FolderSource(folder));
    this.#listings.clear();
    for (const [path, config] of this.#configs) if (!config) this.#configs.delete(path);
  }

  load(written: string): Config | undefined {
    const path = posix.normalize(written);
    if (!this.#configs.has(path)) {
      let config: Config | undefined;
      for (const source of isStockDefault(path) ? [STOCK] : this.#sources) {
        config ??= source.load(path);
      }
      this.#configs.set(path, config);
    }
    return this.#configs.get(path);
  }

  /** The folder of the group that overrides call `name`: above the top if the primary says so. */
  #folderOf(name: string): string {
    const above = this.#primary?.defaults.find(({ kind, group }) =>
      kind === "group" && group.startsWith("../") && groupName(group) === name
    );
    return above?.group ?? name;
  }

  #listing(group: string): Listing | undefined {
    if (!this.#listings.has(group)) {
      const found = this.#sources.filter((source) => source !== this.#quiet)
        .flatMap((source) => source.list(this.#folderOf(group)) ?? []);
      const all = (part: keyof Listing): string[] =>
        [...new Set(found.flatMap((listing) => listing[part]))].sort();
      this.#listings.set(
        group,
        found.length ? { options: all("options"), groups: all("groups") } : undefined,
      );
    }
    return this.#listings.get(group);
  }

  list(group: string): Listing {
    return this.#listing(group) ?? { options: [], groups: [] };
  }

  hasGroup(group: string): boolean {
    return this.#listing(group) !== undefined;
  }

  hasOption(group: string, option: string): boolean {
    if (option.startsWith("/") || option.split("/").includes("..")) return false;
    if (!this.hasGroup(group) && !this.#quiet?.list(group)) return false;
    return this.load(`${this.#folderOf(group)}/${option}`) !== undefined;
  }

  /** The file that an option would be, for a message. */
  describe(group: string, option: string): string {
    return join(
      this.#folder,
      group,
      withoutExtension(option) === option ? `${option}.yaml` : option,
    );
  }
}
