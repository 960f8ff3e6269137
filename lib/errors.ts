/** A position in a file, or an override on the command line. Lines and columns count from 1. */
export interface Place {
  /** The file's path, or words such as `override "seed=1"`. */
  readonly file: string;
  /** Absent where the whole file is meant. */
  readonly line?: number;
  /** The position in that line. */
  readonly column?: number;
}

/** The keys and list indices that lead to a config value. */
export type KeyPath = readonly (string | number)[];

/** What an error can say beside its cause. */
export interface ErrorDetails {
  /** Where the value at fault was written. */
  readonly place?: Place;
  /** The config key of the value at fault. */
  readonly key?: KeyPath;
  /** Where that value is a formula: how many of its characters come before the fault. */
  readonly offset?: number;
  /** How to mend it. */
  readonly hint?: string;
  /** The error that led to this one. */
  readonly cause?: unknown;
}

export function formatPlace({ file, line, column }: Place): string {
  return [file, line, column].filter((part) => part !== undefined).join(":");
}

export function formatKey(key: KeyPath): string {
  const segments = key.map((part, i) => {
    if (typeof part === "number") return `[${part}]`;
    return i === 0 ? part : `.${part}`;
  });
  return segments.join("");
}

/** `place: key: reason`, and the hint on a line of its own. */
export function formatFault(reason: string, { place, key, hint }: ErrorDetails): string {
  const parts = [place && formatPlace(place), key && formatKey(key), reason];
  const line = parts.filter(Boolean).join(": ");
  return hint ? `${line}\n  ${hint}` : line;
}

/** A fault that datagen can explain. The message reads `place: key: reason`, then the hint. */
export abstract class DatagenError extends Error {
  /** The status with which the command exits on this error. */
  abstract readonly exitCode: number;

  /** `reason` says what is wrong; `details` say where, and how to mend it. */
  constructor(readonly reason: string, readonly details: ErrorDetails = {}) {
    const { cause } = details;
    super(formatFault(reason, details), cause === undefined ? {} : { cause });
  }
}

/** Bad usage, config or input. */
export class InputError extends DatagenError {
  /** Tells the class where `instanceof` cannot, as in a log. */
  override readonly name: string = "InputError";
  /** The command exits with 2: the input has to change. */
  override readonly exitCode: number = 2;
}

/** A failure at run time: a full disk, a missing device, a crashed worker. */
export class RunError extends DatagenError {
  /** Tells the class where `instanceof` cannot, as in a log. */
  override readonly name: string = "RunError";
  /** The command exits with 1: the same input may work another time. */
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
export function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    rows.push(row);
    const above = rows[i - 1];
    for (let j = 1; j <= b.length; j++) {
      const substitution = above[j - 1] + Number(a[i - 1] !== b[j - 1]);
      row[j] = Math.min(above[j] + 1, row[j - 1] + 1, substitution);
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      if (isSwap) {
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
    const edits = editDistance(word.toLowerCase(), candidate.toLowerCase());
    if (edits > limit) continue;
    best = candidate;
    limit = edits - 1;
  }
  return best;
}

export function didYouMean(word: string, candidates: Iterable<string>): string | undefined {
  const match = nearest(word, candidates);
  return match === undefined ? undefined : `did you mean ${match}?`;
}
