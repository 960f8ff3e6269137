import { checkedOptions } from "../../options.ts";
import { Node } from "../node.ts";
import { fromPlain } from "../plain.ts";
import {
  type Config,
  configOf,
  type Listing,
  listPaths,
  withoutExtension,
} from "../sources/config.ts";
import { defaultsOf, typeOf, type ZodSchema } from "./schema.ts";

/** A config to put in a `ConfigStore`. */
export interface StoredConfig {
  /** What its file would be called, such as `mysql`. */
  readonly name: string;
  /** Such as `db` or `db/engine`. */
  readonly group?: string;
  /** As a file's `# @package` header. */
  readonly package?: string;
  /** The content: data, or a zod schema whose defaults are the content and which checks the result. */
  readonly node: ZodSchema | object;
  /** A defaults list, for a node that is a schema. */
  readonly defaults?: readonly unknown[];
}

function isSchema(node: object): node is ZodSchema {
  return "_zod" in node;
}

/** Configs made in code. Defaults lists and overrides find them as they find files. */
export class ConfigStore {
  readonly #configs = new Map<string, Config>();

  /** Adds a config, in place of any other of the same group and name. */
  store(stored: StoredConfig): this {
    checkedOptions(stored, "name", "group", "package", "node", "defaults");
    const { name, group, package: header, node, defaults } = stored;
    const path = withoutExtension(group ? `${group}/${name}` : name);
    const file = `stored config ${path}`;
    const content = isSchema(node) ? defaultsOf(node) ?? null : fromPlain(node);
    if (defaults && content instanceof Map) content.set("defaults", fromPlain(defaults));
    const config = configOf(Node.of(content, undefined, { file }), file, { package: header });
    this.#configs.set(path, isSchema(node) ? { ...config, type: typeOf(node) } : config);
    return this;
  }

  /** @internal */
  load(path: string): Config | undefined {
    return this.#configs.get(withoutExtension(path));
  }

  /** The configs and groups directly inside a group; undefined if it holds none. */
  list(group: string): Listing | undefined {
    return listPaths(this.#configs.keys(), group);
  }
}
