/** The fix for an override that was refused, where the run keys suggest one. */
import { formatOf } from "../../formats/mod.ts";
import type { InputError } from "../../errors.ts";
import { resembledKey } from "./resemblance.ts";

/** The fix for the `index`-th override, which has no `=`. */
function forBareWord(overrides: readonly string[], index: number): string | undefined {
  const [word, ...rest] = overrides.slice(index);
  if (formatOf(word)) return `to write that file, say output=${word}`;
  if (/\.ya?ml$/.test(word)) return "a run takes one config; a defaults list combines several";
  const [, name, attached] = /^([\w.]+):?(.*)$/.exec(word) ?? [];
  const value = attached || rest.find((next) => next !== "=")?.replace(/^=/, "");
  if (!name || !value || value.includes("=")) return undefined;
  return `write ${name}=${value}, with "=" and no spaces`;
}

export function overrideAdvice(
  { reason, details: { key = [], place, hint } }: InputError,
  overrides: readonly string[],
): string | undefined {
  const index = overrides.findIndex((text) => place?.file === `override "${text}"`);
  if (index < 0) return undefined;
  const text = overrides[index];
  if (!text.includes("=")) return /^[+~]/.test(text) ? undefined : forBareWord(overrides, index);
  if (/=\d{1,3}(,000)+$/.test(text) && reason.includes("several values")) {
    return `write ${text.replaceAll(",", "")}, without commas`;
  }
  const [, name, zoned] = /^(\+*start)=([^'"]+\[[^\]]*\])$/.exec(text) ?? [];
  if (zoned) return `a time zone needs both kinds of quotes: "${name}='${zoned}'"`;
  const isUnknown = reason.startsWith("no such key") && key.length === 1;
  if (!isUnknown || hint?.includes("did you mean")) return undefined;
  const meant = resembledKey(String(key[0]));
  if (meant) return `did you mean ${meant}?`;
  return `${hint}; for a parameter of the generator, write generator.${text}`;
}
