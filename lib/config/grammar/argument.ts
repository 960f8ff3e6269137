/** The values that an override can hold. */
import { InputError } from "../../errors.ts";
import { mapContent } from "../node.ts";
import { str } from "../python/text.ts";
import type { Key, Value } from "../value.ts";
import { SPECIAL, typeWord } from "./element.ts";

/** A string that was written in quotes, and is printed in the same ones. */
export class Quoted {
  constructor(readonly text: string, readonly mark: string) {}
}

export type Element = Key | null | Quoted | Element[] | Map<Key, Element>;

/** A sweep over listed values. */
export class Choice {
  constructor(readonly items: readonly Element[]) {}
}

/** A sweep over the numbers from `start` up to `stop`. */
export class Range {
  constructor(
    readonly start: bigint | number,
    readonly stop: bigint | number,
    readonly step: bigint | number,
  ) {}
}

/** A sweep over samples from `start` up to `end`; of integers if these are. */
export class Interval {
  constructor(
    readonly start: bigint | number,
    readonly end: bigint | number,
    readonly logarithmic = false,
  ) {}
}

/** A sweep over the options of a group that match. */
export class Glob {
  constructor(readonly include: readonly string[], readonly exclude: readonly string[]) {}
}

export type Sweep = Choice | Range | Interval | Glob;

export const LIST_OPERATIONS = [
  "append",
  "extend_list",
  "prepend",
  "insert",
  "remove_at",
  "remove_value",
  "list_clear",
] as const;

/** A change to the list that the key already holds. */
export class ListEdit {
  constructor(readonly operation: typeof LIST_OPERATIONS[number], readonly args: Value[]) {}
}

export type Argument = Element | Sweep | ListEdit;

export function isSweep(argument: Argument | undefined): argument is Sweep {
  return argument instanceof Choice || argument instanceof Range || argument instanceof Interval ||
    argument instanceof Glob;
}

export function asElement(argument: Argument): Element {
  if (isSweep(argument) || argument instanceof ListEdit) {
    throw new InputError("a sweep or list operation cannot stand inside another value");
  }
  return argument;
}

export function valueOf(argument: Argument): Value {
  const element = asElement(argument);
  return element instanceof Quoted ? element.text : mapContent(element, valueOf);
}

/** Empty text, or a character that no backslash makes ordinary. */
const NEEDS_QUOTES = /^$|[^\w/\-+.%*@?|$\\()[\]{}:=, \t\u0080-\uffff]/;

/** Spells a value as Hydra does in a sweep's overrides, in a way that reads back the same. */
export function spell(element: Element): string {
  if (element === null) return "null";
  if (element instanceof Quoted) {
    const { text, mark } = element;
    const escaped = text.replace(/\\+/g, (slashes, at: number) => {
      const next = text[at + slashes.length] ?? mark;
      return next === mark ? slashes + slashes : slashes;
    });
    return mark + escaped.replaceAll(mark, `\\${mark}`) + mark;
  }
  if (Array.isArray(element)) return `[${element.map(spell).join(",")}]`;
  if (element instanceof Map) {
    return `{${[...element].map(([key, item]) => `${spell(key)}:${spell(item)}`).join(",")}}`;
  }
  if (typeof element !== "string") return str(element);
  const readsAsText = typeWord(element) === element;
  if (!readsAsText || NEEDS_QUOTES.test(element)) return spell(new Quoted(element, "'"));
  return element.replace(new RegExp(SPECIAL, "g"), "\\$&");
}
