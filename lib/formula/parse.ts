/** The text of a formula, as a tree. */
import { type Expression, parseExpression } from "../config/grammar/expression.ts";
import { overLimit } from "../config/limits.ts";
import { InputError } from "../errors.ts";

export interface Formula {
  readonly text: string;
  readonly root: Expression;
}

const MOST_CHARACTERS = 10_000;

/** What other languages write, by the text from the fault on, and what to write here. */
const HABITS: readonly (readonly [RegExp, string])[] = [
  [/^\^/, "write ** for a power"],
  [/^&/, "write and"],
  [/^\|/, "write or"],
  [/^[!~]/, "write not"],
  [/^\?/, "write a if condition else b"],
  [/^=/, "write == to compare; a formula assigns nothing"],
  [/^\[/, "write lag(x, k) for the value k steps earlier"],
  [/^["']/, "a formula has numbers and no text; write an odd name between backticks"],
  [/^\$/, "write ${name} to read a key of the config"],
  [/^,/, "write a fraction with a point, and a number with no commas"],
  [/^[\w(]/, "an operator is missing before it, such as *"],
];

function hintFor(text: string, offset: number): string | undefined {
  const isOpen = text.split("(").length > text.split(")").length;
  if (isOpen && offset >= text.length) {
    return "close the bracket; inside YAML's {...} or [...], quote a formula that has a comma";
  }
  return HABITS.find(([habit]) => habit.test(text.slice(offset)))?.[1];
}

export function parseFormula(text: string): Formula {
  if (text.length > MOST_CHARACTERS) throw overLimit("the formula", MOST_CHARACTERS, "characters");
  try {
    return { text, root: parseExpression(text) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const isSyntax = error.reason.startsWith("cannot parse");
    const hint = isSyntax ? hintFor(text, error.details.offset!) : undefined;
    throw new InputError(error.reason, { ...error.details, hint });
  }
}

/** An error at a place in a formula. */
export function fault({ offset }: { offset: number }, reason: string, hint?: string): InputError {
  return new InputError(reason, { offset, hint });
}

/** Runs `action`, and blames `place` for the errors that name no other. */
export function blaming<T>({ offset }: { offset: number }, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof InputError) || error.details.offset !== undefined) throw error;
    throw new InputError(error.reason, { ...error.details, offset });
  }
}
