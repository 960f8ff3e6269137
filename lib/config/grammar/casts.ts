/** The casts of the override grammar. They reach into lists, mappings and sweeps. */
import { InputError } from "../../errors.ts";
import { toJson } from "../json.ts";
import { mapContent } from "../node.ts";
import { float, integer } from "../python/arithmetic.ts";
import { repr, str } from "../python/text.ts";
import type { Key } from "../value.ts";
import {
  type Argument,
  asElement,
  Choice,
  type Element,
  Interval,
  Quoted,
  Range,
  valueOf,
} from "./argument.ts";
import { parseFloatText, parseInteger } from "./element.ts";

const FLOAT = /^[+-]?((\d(_?\d)*(\.(\d(_?\d)*)?)?|\.\d(_?\d)*)(e[+-]?\d+)?|inf(inity)?|nan)$/i;

function refuse(value: Key | null, type: string): never {
  throw new InputError(`cannot cast ${repr(value)} to ${type}`);
}

const CASTS = {
  int(value: Key): bigint {
    if (typeof value !== "string") return integer(value);
    return /^\s*[+-]?\d(_?\d)*\s*$/.test(value) ? parseInteger(value.trim()) : refuse(value, "int");
  },
  float(value: Key): number {
    if (typeof value !== "string") return float(value);
    return FLOAT.test(value.trim()) ? parseFloatText(value) : refuse(value, "float");
  },
  str: (value: Key): string => typeof value === "boolean" ? String(value) : str(value),
  bool(value: Key): boolean {
    if (typeof value !== "string") return Number(value) !== 0;
    return /^(true|false)$/i.test(value) ? value.toLowerCase() === "true" : refuse(value, "bool");
  },
};

export function cast(type: keyof typeof CASTS, argument: Argument): Argument {
  const convert = (element: Element): Element => {
    if (element === null) return refuse(element, type);
    if (element instanceof Quoted) return CASTS[type](element.text);
    return typeof element === "object"
      ? mapContent(element, convert) as Element
      : CASTS[type](element);
  };
  if (argument instanceof Choice) return new Choice(argument.items.map(convert));
  if (!(argument instanceof Range || argument instanceof Interval)) {
    return convert(asElement(argument));
  }
  if (type !== "int" && type !== "float") {
    throw new InputError("a range or an interval can be cast only to int or float");
  }
  const number = CASTS[type];
  return argument instanceof Range
    ? new Range(number(argument.start), number(argument.stop), number(argument.step))
    : new Interval(number(argument.start), number(argument.end), argument.logarithmic);
}

/** The JSON text of a value, spaced as Python spaces it. */
export function jsonText(argument: Argument): Argument {
  const convert = (item: Argument): Element => {
    const indented = toJson(valueOf(item), 1);
    const oneLine = indented.replace(/(,?)\n */g, (_, comma) => comma && ", ");
    return new Quoted(oneLine, "'");
  };
  return argument instanceof Choice ? new Choice(argument.items.map(convert)) : convert(argument);
}
