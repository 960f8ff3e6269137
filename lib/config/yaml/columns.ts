/** From a character of a string to its line and column in the file. */
import type { Place } from "../../errors.ts";

/** The text of each scalar as it was written, with its quotes or its block header. */
const sources = new WeakMap<Place, string>();

/** What opens a scalar, and is no part of its value. */
const OPENING = /^(?:["']|[|>].*\n)?/;
/** Escapes that stand for a space or a line break, or for nothing. */
const ESCAPED_SPACE = /\\[nrt \r\n]/g;
const INTERPOLATION = /\$\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}/;
const PIECE = new RegExp(`${INTERPOLATION.source}|(?:(?!\\$\\{)[^])+`, "g");

export function rememberSource(place: Place, source: string): void {
  sources.set(place, source);
}

/** YAML folds and indents a string, so only what is not space is the same in the file. */
function squeezed(text: string): string {
  return text.replace(/\s/g, "");
}

/** The index in `source` of the character that is `wanted` characters into `value`, spaces aside. */
function indexIn(source: string, value: string, wanted: number): number {
  let done = 0;
  let interpolation: number | undefined;
  for (const { 0: piece, index } of source.matchAll(PIECE)) {
    if (piece.startsWith("${")) {
      interpolation ??= index;
      continue;
    }
    const marks = [...piece.matchAll(/\S/g)];
    if (marks.length === 0) continue;
    const start = interpolation === undefined ? done : value.indexOf(squeezed(piece), done + 1);
    if (start < 0 || wanted < start) break;
    if (wanted < start + marks.length) return index + marks[wanted - start].index;
    done = start + marks.length;
    interpolation = undefined;
  }
  return interpolation ?? source.trimEnd().length;
}

/** The place of the character at `offset` in `value`, the string that was written at `place`. */
export function placeWithin(place: Place, value: string, offset: number): Place {
  const source = sources.get(place);
  if (source === undefined) return place;
  const [opening] = OPENING.exec(source)!;
  const quoted = opening.length === 1 ? source.slice(1, -1) : source.slice(opening.length);
  const body = opening === '"'
    ? quoted.replace(ESCAPED_SPACE, (x) => x.replace(/\S/g, " "))
    : quoted;
  const index = indexIn(body, squeezed(value), squeezed(value.slice(0, offset)).length);
  const lines = source.slice(0, opening.length + index).split("\n");
  const start = lines.length > 1 ? 1 : place.column!;
  return { ...place, line: place.line! + lines.length - 1, column: start + lines.at(-1)!.length };
}
