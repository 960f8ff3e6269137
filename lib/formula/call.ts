/** What a function is, and how it gets at its arguments. */
import type { Expression } from "../config/grammar/expression.ts";
import { didYouMean } from "../errors.ts";
import { knownValue, type Sym } from "../graph/mod.ts";
import { type Context, ensure } from "./context.ts";
import { fault } from "./parse.ts";
import { isConstant, type Value } from "./value.ts";

export interface FormulaFunction {
  readonly name: string;
  /** As Python writes them: `x`, `k=1`, `fill=None`, or `*values` for all that have no name. */
  readonly parameters: readonly string[];
  /** One line. */
  readonly doc: string;
  /** A whole formula that uses it. */
  readonly example: string;
  apply(call: Call): Value;
}

/** Declares a function by its signature, such as `lag(x, k=1, fill=None)`. */
export function define(
  signature: string,
  doc: string,
  example: string,
  apply: FormulaFunction["apply"],
): FormulaFunction {
  const [name, ...parameters] = signature.slice(0, -1).split(/\(|, /);
  return { name, parameters, doc, example, apply };
}

export function signatureOf({ name, parameters }: FormulaFunction): string {
  return `${name}(${parameters.join(", ")})`;
}

/** The expression of each parameter that is given or has a default. A `*` one gets a list. */
export function bind(called: FormulaFunction, call: Expression<"call">): Map<string, Expression> {
  const usage = `write ${signatureOf(called)}`;
  const parameters = called.parameters.map((text) => text.split("="));
  const names = parameters.map(([name]) => name);
  const bound = new Map<string, Expression>();
  const rest: Expression[] = [];
  for (const [i, arg] of call.args.entries()) {
    const { name = names[i], value } = arg;
    if (!arg.name && call.args[i - 1]?.name) {
      throw fault(arg, "an argument with no name cannot follow one with a name", usage);
    }
    if (!arg.name && names[0].startsWith("*")) {
      rest.push(value);
      continue;
    }
    if (name === undefined) throw fault(arg, `too many arguments for ${called.name}()`, usage);
    if (!names.includes(name)) {
      const hint = didYouMean(name, names) ?? usage;
      throw fault(arg, `${called.name}() has no argument "${name}"`, hint);
    }
    if (bound.has(name)) throw fault(arg, `${name} is given twice`, usage);
    bound.set(name, value);
  }
  const { offset } = call;
  if (rest.length) bound.set(names[0], { kind: "list", offset, items: rest });
  for (const [name, fallback] of parameters) {
    if (bound.has(name) || fallback === "None") continue;
    if (!fallback) throw fault(call, `${called.name}() needs ${name.replace("*", "")}`, usage);
    bound.set(name, { kind: "number", offset, value: Number(fallback) });
  }
  return bound;
}

/** One call of a function. An argument is evaluated when it is asked for. */
export class Call {
  readonly args: ReadonlyMap<string, Expression>;

  constructor(
    called: FormulaFunction,
    readonly expression: Expression<"call">,
    readonly at: Context,
  ) {
    this.args = bind(called, expression);
  }

  value(name: string, at: Context = this.at): Value {
    return at.evaluate(this.args.get(name)!, at);
  }

  /** The values of an argument that is a list. Of a `*` parameter, they may be in one list. */
  list(name: string): Value[] {
    const given = this.args.get(name)!;
    if (given.kind !== "list") throw fault(given, `${name} must be a list, such as [1, 2]`);
    const [first] = given.items;
    const { items } = given.items.length === 1 && first.kind === "list" ? first : given;
    if (items.length === 0) throw fault(given, "the list is empty");
    return items.map((item) => this.at.evaluate(item, this.at));
  }

  /** The context of an argument whose other steps are read. A recurrence has not made those yet. */
  alongRow(): Context {
    const { at, expression } = this;
    if (at.stepping) {
      const reason = `${expression.name}() cannot read a field of its own recurrence`;
      throw fault(expression, reason, "write it with lag(x, k, fill)");
    }
    const live = at.live?.rank ? at.live.cast("int32").max(1).cast("bool") : at.live;
    return { ...at, once: false, live };
  }

  /** An argument that must be one whole number for the run. `value` is it, if evaluated already. */
  integer(name: string, least: number, value: Value = this.value(name)): number {
    const number = isConstant(value) ? this.numberOf(value) : NaN;
    if (Number.isInteger(number) && number >= least) return number;
    const reason = `${name} must be a constant whole number of at least ${least}`;
    throw fault(this.args.get(name)!, `${this.expression.name}(): ${reason}`);
  }

  /** The number that a constant is. */
  numberOf({ sym }: Value): number {
    return knownValue(sym) ?? Number(this.at.host.compute(sym.reshape([1])).data[0]);
  }

  /** Fails the run unless `ok`, which is about the argument `name`, holds where it is used. */
  require(ok: Sym, name: string, reason: string): void {
    const { offset } = this.args.get(name) ?? this.expression;
    ensure(this.at, { ok, offset, reason: `${this.expression.name}(): ${name} ${reason}` });
  }
}
