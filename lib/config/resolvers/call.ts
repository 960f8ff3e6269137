import { InputError } from "../../errors.ts";
import type { Call, Result } from "../evaluator.ts";
import { kindOf } from "../python/text.ts";
import type { Value } from "../value.ts";

export interface Resolver {
  /** The fewest and the most arguments. */
  readonly arity: readonly [number, number];
  readonly run: (call: Call) => Result;
}

export type Resolvers = Readonly<Record<string, Resolver>>;

/** A resolver that needs only the values of its arguments. */
export function onValues(least: number, most: number, compute: (args: Value[]) => Value): Resolver {
  return {
    arity: [least, most],
    run: ({ args, evaluator }) => compute(args.map((argument) => evaluator.value(argument))),
  };
}

export function unary(compute: (value: Value) => Value): Resolver {
  return onValues(1, 1, ([value]) => compute(value));
}

export function asString(value: Value): string {
  if (typeof value === "string") return value;
  throw new InputError(`expected a string, got ${kindOf(value)}`);
}

export function stringArgument({ args, evaluator }: Call, index: number): string {
  return asString(evaluator.value(args[index]));
}
