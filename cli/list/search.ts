/** Finds entries by their names, descriptions and synonyms. */
import type { Entry } from "./entries.ts";
import { SYNONYMS } from "./synonyms.ts";

/** A shorter word starts too many others, so it must be whole. */
const LEAST_PREFIX = 3;

function wordsOf(text: string): string[] {
  return text.toLowerCase().match(/[\p{L}\d_]+/gu) ?? [];
}

function mentions(text: string, word: string): boolean {
  const singular = word.replace(/ies$/, "y").replace(/s$/, "");
  return wordsOf(text).some((other) =>
    other === word || other === singular || (word.length >= LEAST_PREFIX && other.startsWith(word))
  );
}

/** The entries that `word` finds, best first. */
function finding(word: string, entries: readonly Entry[]): Entry[] {
  const endingIn = (last: string): Entry[] =>
    entries.filter(({ name }) => `.${name}`.replace("/", ".").endsWith(`.${last}`));
  const meant = Object.entries(SYNONYMS).filter(([words]) => mentions(words, word))
    .flatMap(([, names]) => names.split(" ")).flatMap(endingIn);
  const has = (text: string): boolean => text.toLowerCase().includes(word);
  const exact = entries.filter(({ name }) => wordsOf(name).at(-1) === word);
  const named = entries.filter(({ name, aliases = [] }) => [name, ...aliases].some(has));
  const described = entries.filter(({ doc, group, details }) =>
    mentions([doc, group, ...details?.() ?? []].join(" "), word)
  );
  const found = [...new Set([...exact, ...meant, ...named, ...described])];
  return found.length ? found : entries.filter(({ doc }) => has(doc));
}

/** The entries that every word of `query` finds, best first. */
export function search(query: string, entries: readonly Entry[]): Entry[] {
  const words = query.toLowerCase().trim().split(/[\s-]+/);
  const [first, ...others] = words.map((word) => finding(word, entries));
  return first.filter((entry) => others.every((found) => found.includes(entry)));
}
