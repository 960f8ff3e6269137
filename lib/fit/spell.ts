/** Numbers and text as a config writes them. */
import { clamp } from "./numbers.ts";

/** Three digits. */
export function short(x: number, digits = 3): string {
  return String(Number(x.toPrecision(digits)));
}

/** `x` to the digit that is `places` below the first of `scale`. With a scale of 0 it is exact. */
export function near(x: number, scale: number, places = 2): string {
  if (!(scale > 0)) return String(x);
  const digits = Math.floor(Math.log10(Math.abs(x))) - Math.floor(Math.log10(scale)) + places + 1;
  return digits < 1 ? "0" : short(x, clamp(digits, 1, 17));
}

export function list(values: readonly (string | number)[]): string {
  return `[${values.join(", ")}]`;
}

/** Terms with their own signs. */
export function added(terms: readonly string[]): string {
  return terms.join(" + ").replaceAll("+ -", "- ");
}

/** `term` as a factor. */
export function grouped(term: string): string {
  return term.includes(" ") ? `(${term})` : term;
}

/** A YAML key, which is never interpolated. */
export function quotedKey(text: string): string {
  const isPlain = /^[a-z_]\w*$/i.test(text) && !/^(null|true|false|yes|no|on|off)$/i.test(text);
  if (isPlain) return text;
  const escaped = (x: string): string => `\\u${x.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(text).replace(/[\u007f-\u009f\u2028\u2029\ufeff]/g, escaped);
}

/** A YAML value that stays text. */
export function quoted(text: string): string {
  return quotedKey(text.replace(/(\\*)\$\{/g, "$1$1\\${"));
}

/** A target on one line, if it fits, without the parameters that are undefined. */
export function target(name: string, params: Record<string, string | undefined>): string {
  const entries = Object.entries({ _target_: `datagen.${name}`, ...params })
    .filter(([, value]) => value !== undefined);
  const lines = entries.map(([key, value]) => `${key}: ${value}`);
  const inline = `{ ${lines.join(", ")} }`;
  const fits = inline.length < 76 && !inline.includes("(");
  return fits ? inline : lines.map((line) => `\n  ${line}`).join("");
}

/** The lines of `key: value`, after those of its comment. */
export function entry(key: string, value: string, comment?: string): string[] {
  const text = `${quotedKey(key)}:${value.startsWith("\n") ? "" : " "}${value}`;
  return [...comment ? [`# ${comment}`] : [], ...text.split("\n")];
}

export function indented(lines: readonly string[], depth = 1): string[] {
  return lines.map((line) => line && "  ".repeat(depth) + line);
}
