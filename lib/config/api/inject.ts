/** Hands parts of one config to the functions that need them, as hydr8 does. */
import { InputError } from "../../errors.ts";
import { checkedOptions } from "../../options.ts";
import { splitKey } from "../node.ts";
import { Scoped } from "./scope.ts";

type Section = Record<string, unknown>;

/** A dotted key such as `db.replicas[0]`, or `import.meta` for the key that mirrors the module's path. */
export type Source = string | { readonly url: string };

/** How `use` finds a function's section, and passes it. */
export interface UseOptions {
  /** Passes the whole section as the parameter of this name. */
  readonly as?: string;
  /** With `"fn"`, the function's name is added to the key. */
  readonly scope?: "module" | "fn";
}

const overrides = new Scoped<object>();
let initial: object | undefined;

/** Sets the config that `get` and `use` read. */
export function init(config: object): void {
  initial = config;
}

/** The config of the innermost `override`, or else of `init`. Throws if there is neither. */
export function get<Config extends object = Section>(): Config {
  const config = overrides.current ?? initial;
  if (!config) throw new InputError("there is no config yet", { hint: "call init(config) first" });
  return config as Config;
}

/** Replaces the config until the result is disposed of. */
export function override(config: object): Disposable;
/** Replaces the config while `body` runs, and returns what `body` does. */
export function override<R>(config: object, body: () => R): R;
export function override<R>(config: object, body?: () => R): R | Disposable {
  return overrides.enter(config, body);
}

function lookUp(path: readonly string[]): Section | undefined {
  let node: unknown = get();
  for (const key of path) {
    node = Object.hasOwn(Object(node), key) ? (node as Section)[key] : undefined;
  }
  return typeof node === "object" && node !== null ? node as Section : undefined;
}

/** The folders and name of a module, without its extension. */
function modulePath(url: string): string[] {
  const path = new URL(url).pathname.replace(/\.\w+$/, "");
  return path.split("/").slice(1).map(decodeURIComponent);
}

function sectionOf(source: Source, below: readonly string[] = []): Section {
  const isKey = typeof source === "string";
  const path = isKey ? splitKey(source) : modulePath(source.url);
  // Of a module's path, the longest ending that the config has is its key.
  for (let start = 0; start < (isKey ? 1 : path.length); start++) {
    const section = lookUp([...path.slice(start), ...below]);
    if (section) return section;
  }
  const wanted = [...path, ...below].join(".");
  throw new InputError(
    `the config has no section ${isKey ? wanted : `that matches the end of ${wanted}`}`,
  );
}

/** A read-only view that looks the section up at each access. */
function view(source: Source): Section {
  return new Proxy({}, {
    get: (_, key) => Reflect.get(sectionOf(source), key),
    has: (_, key) => key in sectionOf(source),
    ownKeys: () => Object.keys(sectionOf(source)),
    getOwnPropertyDescriptor(_, key) {
      const descriptor = Reflect.getOwnPropertyDescriptor(sectionOf(source), key);
      return descriptor && { ...descriptor, configurable: true };
    },
    set: () => false,
  });
}

/** A read-only view of a section of the config, which follows `init` and `override`. */
export function use<View extends object = Section>(source: Source): Readonly<View>;
/**
 * A function whose first parameter is filled from a section of the config. What the caller passes
 * wins, and then no config need be set.
 */
export function use<Params extends object, Rest extends unknown[], R>(
  source: Source,
  fn: (params: Params, ...rest: Rest) => R,
  options?: UseOptions,
): (params?: Partial<Params>, ...rest: Rest) => R;
export function use(
  source: Source,
  fn?: (params: object, ...rest: unknown[]) => unknown,
  options: UseOptions = {},
): unknown {
  checkedOptions(options, "as", "scope");
  if (!fn) return view(source);
  const section = (): Section => sectionOf(source, options.scope === "fn" ? [fn.name] : []);
  const fromConfig = (): Section => options.as ? { [options.as]: section() } : section();
  return function (this: unknown, given: object = {}, ...rest: unknown[]): unknown {
    const own = Object.fromEntries(
      Object.entries(given).filter(([, value]) => value !== undefined),
    );
    const isAlone = Object.keys(own).length > 0 && !(overrides.current ?? initial);
    const injected = isAlone ? {} : fromConfig();
    return fn.call(this, { ...injected, ...own }, ...rest);
  };
}
