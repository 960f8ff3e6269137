/** Python's `str.format` for one integer, and its inverse. */
import { InputError } from "../../errors.ts";

export interface IntegerFormat {
  print(value: bigint): string;
  /** The integer that prints as `text`, if any does. */
  parse(text: string): bigint | undefined;
}

const TEMPLATE = /^((?:[^{}]|\{\{|\}\})*)\{0?(?::([^{}]*))?\}((?:[^{}]|\{\{|\}\})*)$/su;
const SPEC = /^(?:(.)?([<>=^]))?([-+ ])?(#)?(0)?(\d{1,3})?([,_])?([bdoxX])?$/su;
const RADIX: Readonly<Record<string, number>> = { b: 2, o: 8, d: 10, x: 16, X: 16 };

function refuse(reason: string): never {
  throw new InputError(reason, { hint: 'write it as in Python, such as "store_{:03d}"' });
}

function grouped(digits: string, separator: string, size: number): string {
  if (!separator || digits.length <= size) return digits;
  return grouped(digits.slice(0, -size), separator, size) + separator + digits.slice(-size);
}

/** Throws an `InputError` unless `template` gives each integer a text of its own. */
export function integerFormat(template: string): IntegerFormat {
  const parts = TEMPLATE.exec(template) ?? refuse(`"${template}" needs exactly one {}`);
  const [before, after] = [parts[1], parts[3]].map((text) => text.replace(/([{}])\1/g, "$1"));
  const spec = SPEC.exec(parts[2] ?? "") ?? refuse(`"${parts[2]}" is no format of an integer`);
  const [, givenFill, givenAlign, sign = "-", alternate, zero, least, separator, type = "d"] = spec;
  const fill = givenFill ?? (zero ? "0" : " ");
  const align = givenAlign ?? (zero ? "=" : ">");
  const width = Number(least ?? 0);
  const radix = RADIX[type];
  const prefix = alternate && type !== "d" ? `0${type}` : "";
  const groupSize = type === "d" ? 3 : 4;
  const leadingZeros = fill === "0" && (align === "=" || align === ">");
  if (separator === "," && type !== "d") refuse(`"," does not go with "${type}"`);
  if (!leadingZeros && (fill === "-" || !Number.isNaN(parseInt(fill, radix)))) {
    refuse(`filling with "${fill}" would give two integers the same text`);
  }

  function padded(head: string, digits: string): string {
    let body = grouped(digits, separator, groupSize);
    // Zeros after the sign are digits, and are grouped with the others.
    while (fill === "0" && align === "=" && head.length + body.length < width) {
      digits = `0${digits}`;
      body = grouped(digits, separator, groupSize);
    }
    const room = Math.max(0, width - head.length - body.length);
    if (align === "=") return head + fill.repeat(room) + body;
    const left = { "<": 0, "^": Math.floor(room / 2) }[align] ?? room;
    return fill.repeat(left) + head + body + fill.repeat(room - left);
  }

  function print(value: bigint): string {
    const digits = (value < 0n ? -value : value).toString(radix);
    const head = (value < 0n ? "-" : sign.replace("-", "")) + prefix;
    return before + padded(head, type === "X" ? digits.toUpperCase() : digits) + after;
  }

  function parse(text: string): bigint | undefined {
    const middle = text.slice(before.length, text.length - after.length);
    const digits = [...middle.replace(prefix, "")].filter((char) => parseInt(char, radix) >= 0);
    const size = BigInt(`${type === "d" ? "" : `0${type}`}0${digits.join("")}`);
    const value = middle.includes("-") ? -size : size;
    return print(value) === text ? value : undefined;
  }

  return { print, parse };
}
