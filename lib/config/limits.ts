import { InputError } from "../errors.ts";

/** What keeps a hostile or mistaken config from exhausting time or memory. */
export const LIMITS = {
  fileBytes: 4 * 2 ** 20,
  nesting: 100,
  values: 500_000,
  aliasedValues: 100_000,
  configs: 1_000,
  interpolationChain: 250,
  textLength: 4_000_000,
  braceResults: 100_000,
  integerDigits: 4_300,
  jobs: 10_000,
} as const;

/** Text this long weighs as much as one value. */
const CHARACTERS_A_VALUE = 16;

export function overLimit(what: string, limit: number, unit: string): InputError {
  const figure = String(limit).replace(/\B(?=(\d{3})+$)/g, ",");
  return new InputError(`${what} exceeds the limit of ${figure} ${unit}`);
}

export function checkNesting(depth: number): void {
  if (depth > LIMITS.nesting) throw overLimit("nesting", LIMITS.nesting, "levels");
}

export function checkTextLength(length: number): void {
  if (length > LIMITS.textLength) throw overLimit("the text", LIMITS.textLength, "characters");
}

export function checkDigits(digits: number): void {
  if (digits > LIMITS.integerDigits) throw overLimit("the integer", LIMITS.integerDigits, "digits");
}

export function digitsOf(value: bigint): number {
  return (value < 0n ? -value : value).toString().length;
}

export function checkInteger(value: bigint): bigint {
  checkDigits(digitsOf(value));
  return value;
}

/** Counts the values that an expansion makes, and stops it when there are too many. */
export class Budget {
  #spent = 0;

  constructor(private readonly what: string, private readonly limit: number = LIMITS.values) {}

  spend(content: unknown): void {
    let length = typeof content === "string" ? content.length : 0;
    if (typeof content === "bigint" && BigInt.asIntN(128, content) !== content) {
      length = LIMITS.integerDigits;
    }
    this.spendValues(1 + Math.floor(length / CHARACTERS_A_VALUE));
  }

  spendValues(count: number): void {
    this.#spent += count;
    if (this.#spent > this.limit) throw overLimit(this.what, this.limit, "values");
  }
}
