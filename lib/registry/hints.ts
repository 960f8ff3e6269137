/** The fix for a value that a schema has refused, where the value shows what was meant. */
import type * as z from "zod";
import { didYouMean, nearest } from "../errors.ts";

const TARGET = "_target_";
const MULTIPLES: Readonly<Record<string, number>> = { k: 1e3, m: 1e6 };

function keysOf(value: unknown): string[] | undefined {
  if (value instanceof Map) return [...value.keys()].map(String);
  return value?.constructor === Object ? Object.keys(value) : undefined;
}

function forTarget(message: string, input: unknown): string | undefined {
  const keys = keysOf(input);
  if (keys) {
    const near = nearest(TARGET, keys) ?? keys.find((key) => /^(type|class|name)$/.test(key));
    if (near === TARGET) return "give _target_ a name; `datagen list` shows them";
    if (near) return `rename ${near} to _target_, with one underscore on each side`;
    return "add _target_: NAME to it; `datagen list` shows the names";
  }
  if (Array.isArray(input)) return 'give one, with no "-" before it; sequence.Add sums several';
  if (typeof input === "string") {
    if (input.startsWith("_target_:")) return "put a space after _target_:";
    return /^[\w.]+$/.test(input) ? `write {_target_: ${input}}` : undefined;
  }
  const isNumber = typeof input === "number" || typeof input === "bigint";
  if (isNumber && message.startsWith("expected a tensor generator")) {
    return `for a constant, write {_target_: tensor.Full, value: ${input}}`;
  }
  const isStep = /^the .*(transformer|step) /.test(String(Object(input).summary));
  return isStep && message.includes("generator")
    ? "it changes data: list it under transforms"
    : undefined;
}

function forText(text: string): string | undefined {
  if (text.trim() !== "" && Number.isFinite(Number(text))) {
    return `write ${Number(text)}, without quotes`;
  }
  if (/^(none|nil)$/i.test(text)) return "YAML writes no value as null";
  const [, digits, multiple] = /^([\d.]+)([km])$/i.exec(text) ?? [];
  if (digits) return `write ${Math.round(Number(digits) * MULTIPLES[multiple.toLowerCase()])}`;
  if (/^\d{1,3}(,\d{3})+$/.test(text)) return "write it without commas";
  if (/^-?\d+,\d+$/.test(text)) return `write ${text.replace(",", ".")}, with a point`;
  const variable = /^\$\(?([\w.]+)\)?$/.exec(text)?.[1];
  if (variable) return `write \${${variable}} to read that key`;
  const [, left, right] = /^([\d.]+) *\* *([\d.]+)$/.exec(text) ?? [];
  return left && `YAML does no arithmetic: write \${hya.mul:${left},${right}}`;
}

export function hintFor(issue: z.core.$ZodIssue): string | undefined {
  const { message, input } = issue;
  if (message.includes("with a _target_")) return forTarget(message, input);
  if (issue.code === "invalid_value" && typeof input === "string") {
    const near = issue.values.map(String).filter((value) => nearest(input, [value]));
    // Of `float16` and `float32`, neither is a better guess for `float`.
    const isTie = didYouMean(input, near) !== didYouMean(input, near.toReversed());
    return isTie ? undefined : didYouMean(input, near);
  }
  if (message === "expected a list") return 'put "- " before each item, or [...] around them';
  if (message === "expected a mapping") return "write it as {name: value, ...}";
  const wantsNumber = /^expected an? (integer|finite number|number)/.test(message);
  return wantsNumber && typeof input === "string" ? forText(input) : undefined;
}
