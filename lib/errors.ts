/** A position in a file, or an override on the command line. Lines and columns count from 1. */
export interface Place {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
}

/** The keys and list indices that lead to a config value. */
export type KeyPath = readonly (string | number)[];

/** What an error can say beside its cause. */
export interface ErrorDetails {
  readonly place?: Place;
  readonly key?: KeyPath;
  /** How to mend it. */
  readonly hint?: string;
  readonly cause?: unknown;
}

export function formatPlace({ file, line, column }: Place): string {
  return [file, line, column].filter((part) => part !== undefined).join(":");
}

export function formatKey(key: KeyPath): string {
  return key.map((part, i) => typeof part === "number" ? `[${part}]` : i ? `.${part}` : part)
    .join("");
}

/** A fault that datagen can explain. The message reads `place: key: reason`, then the hint. */
export abstract class DatagenError extends Error {
  abstract readonly exitCode: number;

  constructor(readonly reason: string, readonly details: ErrorDetails = {}) {
    const { place, key, hint, cause } = details;
    const line = [place && formatPlace(place), key && formatKey(key), reason].filter(Boolean);
    super(line.join(": ") + (hint ? `\n  ${hint}` : ""), cause === undefined ? {} : { cause });
  }
}

/** Bad usage, config or input. */
export class InputError extends DatagenError {
  override readonly name: string = "InputError";
  override readonly exitCode: number = 2;
}

/** A failure at run time: a full disk, a missing device, a crashed worker. */
export class RunError extends DatagenError {
  override readonly name: string = "RunError";
  override readonly exitCode: number = 1;
}

/** Runs `action`, taking the key of any `InputError` that it throws as relative to `key`. */
export function under<T>(key: KeyPath, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof InputError) || error.details.place) throw error;
    const { details } = error;
    throw new InputError(error.reason, { ...details, key: [...key, ...details.key ?? []] });
  }
}

/** Refuses the parameter `key` unless `ok`. */
export function demand(ok: unknown, key: string | KeyPath, reason: string): asserts ok {
  if (!ok) throw new InputError(reason, { key: typeof key === "string" ? [key] : key });
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Edit distance in which swapping two neighbours is one edit. */
function distance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = rows[i] = [i];
    const above = rows[i - 1];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(above[j] + 1, row[j - 1] + 1, above[j - 1] + Number(a[i - 1] !== b[j - 1]));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
      }
    }
  }
  return rows[a.length][b.length];
}

/** The first of the candidates nearest to `word`, if it is near enough to be a slip. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let limit = Math.min(4, Math.max(1, Math.ceil(word.length / 3)));
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) > limit) continue;
    const edits = distance(word.toLowerCase(), candidate.toLowerCase());
    if (edits <= limit) [best, limit] = [candidate, edits - 1];
  }
  return best;
}

export function didYouMean(word: string, candidates: Iterable<string>): string | undefined {
  const match = nearest(word, candidates);
  return match === undefined ? undefined : `did you mean ${match}?`;
}
