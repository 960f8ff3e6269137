/** The functions of the override grammar. */
import { didYouMean, InputError } from "../../errors.ts";
import { draws } from "../draws.ts";
import { float, less } from "../python/arithmetic.ts";
import { kindOf } from "../python/text.ts";
import {
  type Argument,
  asElement,
  Choice,
  type Element,
  Glob,
  Interval,
  isSweep,
  LIST_OPERATIONS,
  ListEdit,
  Range,
  spell,
  valueOf,
} from "./argument.ts";
import { cast, jsonText } from "./casts.ts";
import { rangeValues } from "./range.ts";

/** The arguments of one call. Each named one must be asked for. */
class Call {
  constructor(readonly args: Argument[], readonly named: Map<string, Argument>) {}

  option(name: string): Argument | undefined {
    const argument = this.named.get(name);
    this.named.delete(name);
    return argument;
  }

  /** The parameters `names`, given by position or by name; the first `required` must be there. */
  parameters(required: number, ...names: string[]): (Argument | undefined)[] {
    if (this.args.length > names.length) throw new InputError("too many arguments");
    return names.map((name, i) => {
      const argument = i < this.args.length ? this.args[i] : this.option(name);
      if (argument === undefined && i < required) throw new InputError(`"${name}" is missing`);
      return argument;
    });
  }

  /** What the function works on: one argument, perhaps named, or the choice between several. */
  subject(...names: string[]): Argument {
    if (this.args.length > 1) return new Choice(this.args.map(asElement));
    const name = names.find((candidate) => this.named.has(candidate)) ?? names[0];
    const [subject] = this.parameters(1, name);
    return subject!;
  }
}

function number(argument: Argument): bigint | number {
  const value = valueOf(argument);
  if (typeof value === "bigint" || typeof value === "number") return value;
  throw new InputError(`expected a number, got ${kindOf(value)}`);
}

function strings(argument: Argument): string[] {
  return [valueOf(argument)].flat().map((value) => {
    if (typeof value === "string") return value;
    throw new InputError(`expected a string, got ${kindOf(value)}`);
  });
}

/** Puts the items of a list or sweep in another order. */
function reorder(subject: Argument, order: (items: Element[]) => Element[]): Argument {
  if (subject instanceof Range) return new Choice(order(rangeValues(subject)));
  if (subject instanceof Choice) return new Choice(order([...subject.items]));
  return Array.isArray(subject) ? order([...subject]) : asElement(subject);
}

function sort(call: Call): Argument {
  const reverse = call.option("reverse") ?? false;
  if (typeof reverse !== "boolean") throw new InputError('"reverse" must be true or false');
  const before = (a: Element, b: Element): number => Number(less(valueOf(a), valueOf(b)));
  return reorder(
    call.subject("sweep", "list"),
    (items) => items.sort((a, b) => (before(b, a) - before(a, b)) * (reverse ? -1 : 1)),
  );
}

/** The order depends on the items alone, so that a command line always means the same jobs. */
function shuffle(call: Call): Argument {
  const subject = call.subject("sweep", "list");
  const hasItems = isSweep(subject) || Array.isArray(subject);
  return reorder(hasItems ? subject : [asElement(subject)], (items) => {
    const draw = draws(spell(items));
    const ranked = items.map((item) => ({ item, rank: draw() }));
    ranked.sort((a, b) => a.rank - b.rank);
    return ranked.map(({ item }) => item);
  });
}

function range(call: Call): Range {
  const [start, stop, step = 1n] = call.parameters(1, "start", "stop", "step");
  return stop === undefined
    ? new Range(0n, number(start!), number(step))
    : new Range(number(start!), number(stop), number(step));
}

function tag(call: Call): Argument {
  const sweep = call.option("sweep") ?? call.args.pop();
  if (!isSweep(sweep)) throw new InputError("the last argument must be a sweep");
  const logarithmic = call.args.flatMap(strings).includes("log");
  return sweep instanceof Interval ? new Interval(sweep.start, sweep.end, logarithmic) : sweep;
}

function listEdit(operation: ListEdit["operation"], call: Call): ListEdit {
  const args = call.args.map(valueOf);
  const indexed = operation === "insert" || operation === "remove_at";
  if (indexed && typeof args[0] !== "bigint") throw new InputError("the index must be an integer");
  if (operation === "insert" && args.length < 2) throw new InputError("there is nothing to insert");
  if (operation === "remove_at" || operation === "remove_value") call.parameters(1, "item");
  if (operation === "list_clear") call.parameters(0);
  return new ListEdit(operation, args);
}

const FUNCTIONS: Readonly<Record<string, (call: Call) => Argument>> = {
  int: (call) => cast("int", call.subject("value")),
  float: (call) => cast("float", call.subject("value")),
  str: (call) => cast("str", call.subject("value")),
  bool: (call) => cast("bool", call.subject("value")),
  json_str: (call) => jsonText(call.subject("value")),
  choice(call) {
    const subject = call.subject("choice");
    return subject instanceof Choice ? subject : new Choice([asElement(subject)]);
  },
  range,
  interval(call) {
    const [start, end] = call.parameters(2, "start", "end").map((bound) => float(number(bound!)));
    return new Interval(start, end);
  },
  glob(call) {
    const [include, exclude] = call.parameters(1, "include", "exclude");
    return new Glob(strings(include!), strings(exclude ?? []));
  },
  sort,
  shuffle,
  tag,
};

export function callFunction(
  name: string,
  args: Argument[],
  named: Map<string, Argument>,
): Argument {
  const operation = LIST_OPERATIONS.find((candidate) => candidate === name);
  if (!operation && !Object.hasOwn(FUNCTIONS, name)) {
    throw new InputError(`unknown function "${name}"`, {
      hint: didYouMean(name, [...Object.keys(FUNCTIONS), ...LIST_OPERATIONS]) ??
        "quote a value that holds parentheses",
    });
  }
  try {
    const call = new Call(args, named);
    const result = operation ? listEdit(operation, call) : FUNCTIONS[name](call);
    for (const unused of named.keys()) throw new InputError(`unexpected argument "${unused}"`);
    return result;
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${name}(): ${error.reason}`) : error;
  }
}
