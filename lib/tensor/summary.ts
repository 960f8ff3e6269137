/** Short descriptions of nested values, in the notation of arctix's `summary`. */
import { AsyncLocalStorage } from "node:async_hooks";
import { InputError } from "../errors.ts";
import { checkedOptions } from "../options.ts";
import { formatShape, type Tensor } from "./tensor.ts";

/** How much of a value `summary` shows. */
export interface SummaryOptions {
  /** How many levels are opened up, 1 by default. Whatever lies deeper is printed on one line. */
  readonly maxDepth?: number;
  /** How many items of a list, set or mapping are shown: 5 by default, or -1 for all. */
  readonly maxItems?: number;
  /** Where the text of a single value is cut: -1, the default, is nowhere. */
  readonly maxCharacters?: number;
  /** The spaces by which items are indented, 2 by default. */
  readonly indent?: number;
}

/** Describes `value`. `summarize` describes something inside it, one level down. */
export type SummaryFormatter<T> = (value: T, summarize: (inner: unknown) => string) => string;

type Settings = Required<SummaryOptions>;
type Entry = readonly [key: unknown, value: unknown];

interface Collection {
  readonly type: "list" | "set" | "dict";
  readonly length: number;
  readonly entries: IteratorObject<Entry>;
}

const DEFAULTS: Settings = { maxDepth: 1, maxItems: 5, maxCharacters: -1, indent: 2 };
const scoped = new AsyncLocalStorage<Settings>();
/** Formatters by the prototype of the class that they serve. */
const formatters = new Map<object, SummaryFormatter<never>>();

function settingsWith(options: SummaryOptions): Settings {
  checkedOptions(options, "maxDepth", "maxItems", "maxCharacters", "indent");
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  for (const [key, value] of given) {
    const least = key === "maxItems" || key === "maxCharacters" ? -1 : 0;
    if (Number.isInteger(value) && value >= least) continue;
    throw new InputError(`${key} must be an integer of at least ${least}, not ${value}`);
  }
  return { ...scoped.getStore() ?? DEFAULTS, ...Object.fromEntries(given) };
}

function registered(value: unknown): SummaryFormatter<unknown> | undefined {
  if (value === null || value === undefined) return undefined;
  for (let type = Object.getPrototypeOf(value); type; type = Object.getPrototypeOf(type)) {
    if (formatters.has(type)) return formatters.get(type) as SummaryFormatter<unknown>;
  }
}

function isPlain(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null &&
    [Object.prototype, null].includes(Object.getPrototypeOf(value));
}

function className(value: unknown): string {
  if (value === null || value === undefined) return "NoneType";
  if (typeof value === "bigint" || Number.isSafeInteger(value)) return "int";
  const names: Record<string, string> = { number: "float", string: "str", boolean: "bool" };
  return names[typeof value] ?? value.constructor?.name ?? "object";
}

/** The line for a tensor, a `BatchedArray` or a typed array, none of whose values are shown. */
function arrayLine(value: unknown): string | undefined {
  if (ArrayBuffer.isView(value) && "length" in value) {
    const name = className(value);
    const dtype = name.toLowerCase().replace(/^big|(clamped)?array$/g, "");
    return `<class '${name}'> | shape=(${value.length},) | dtype=${dtype}`;
  }
  const { shape, dtype } = (value ?? {}) as Partial<Tensor>;
  if (!Array.isArray(shape) || typeof dtype !== "string") return undefined;
  if (isPlain(value) && !ArrayBuffer.isView(value.data)) return undefined;
  const name = isPlain(value) ? "Tensor" : className(value);
  return `<class '${name}'> | shape=${formatShape(shape)} | dtype=${dtype}`;
}

function collectionOf(value: unknown): Collection | undefined {
  if (Array.isArray(value)) return { type: "list", length: value.length, entries: value.entries() };
  if (value instanceof Map) return { type: "dict", length: value.size, entries: value.entries() };
  if (value instanceof Set) {
    return { type: "set", length: value.size, entries: value.values().map((item, i) => [i, item]) };
  }
  if (!isPlain(value)) return undefined;
  const entries = Object.entries(value);
  return { type: "dict", length: entries.length, entries: entries.values() };
}

function quote(text: string): string {
  const body = JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"');
  return text.includes("'") && !text.includes('"')
    ? `"${body}"`
    : `'${body.replaceAll("'", "\\'")}'`;
}

/** A value on one line, as Python's `str` gives it. `outer` are the collections around it. */
function inline(value: unknown, outer: readonly unknown[] = []): string {
  if (value === null || value === undefined) return "None";
  if (typeof value === "boolean") return value ? "True" : "False";
  if (typeof value === "number") return String(value).replace("Infinity", "inf").toLowerCase();
  if (typeof value === "string") return outer.length ? quote(value) : value;
  const line = arrayLine(value);
  const collection = line ? undefined : collectionOf(value);
  if (!collection) return line ?? String(value);
  const { type, length, entries } = collection;
  const within = [...outer, value];
  if (type === "set" && !length) return "set()";
  const itemText = ([key, item]: Entry): string => {
    const label = type === "dict" ? `${inline(key, within)}: ` : "";
    return label + inline(item, within);
  };
  const items = outer.includes(value) ? ["..."] : [...entries.map(itemText)];
  return type === "list" ? `[${items.join(", ")}]` : `{${items.join(", ")}}`;
}

function describe(value: unknown, depth: number, settings: Settings): string {
  const { maxDepth, maxItems, maxCharacters, indent } = settings;
  const inner = (item: unknown): string => describe(item, depth + 1, settings);
  const own = registered(value)?.(value, inner) ?? arrayLine(value);
  if (own !== undefined) return own;
  const collection = collectionOf(value);
  const open = depth < maxDepth;
  const label = open ? `<class '${collection?.type ?? className(value)}'> ` : "";
  if (!open || !collection?.length) {
    const text = inline(value);
    const cut = maxCharacters >= 0 && text.length > maxCharacters;
    return label + (cut ? `${text.slice(0, maxCharacters)}...` : text);
  }
  const shift = (text: string): string => text.replaceAll("\n", `\n${" ".repeat(indent)}`);
  const { length, entries } = collection;
  const shown = maxItems < 0 ? length : maxItems;
  const heading = `${label}(length=${length.toLocaleString("en-US")})`;
  const items = entries.take(shown).map(([key, item]) => `(${inline(key)}): ${shift(inner(item))}`);
  const lines = [heading, ...items];
  if (length > shown) lines.push("...");
  return shift(lines.join("\n"));
}

/** Describes a value in a few lines. Arrays give their shape and dtype, and no elements. */
export function summary(value: unknown, options: SummaryOptions = {}): string {
  return describe(value, 0, settingsWith(options));
}

/** Runs `action`, which may be asynchronous, with other defaults for `summary`. */
export function withSummaryOptions<T>(options: SummaryOptions, action: () => T): T {
  return scoped.run(settingsWith(options), action);
}

/**
 * Has `summary` describe the instances of `type`, and of its subclasses, with `formatter`.
 * Returns a function that undoes this.
 */
export function registerSummary<T>(
  type: abstract new (...args: never[]) => T,
  formatter: SummaryFormatter<T>,
  options?: { readonly replace?: boolean },
): () => void {
  const { replace = false } = checkedOptions(options, "replace");
  const earlier = formatters.get(type.prototype);
  if (earlier && !replace) {
    throw new InputError(`${type.name} already has a summary formatter`, {
      hint: "pass { replace: true } to replace it",
    });
  }
  formatters.set(type.prototype, formatter);
  return () => {
    if (earlier) formatters.set(type.prototype, earlier);
    else formatters.delete(type.prototype);
  };
}
