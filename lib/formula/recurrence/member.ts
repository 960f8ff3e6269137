/** One field of a recurrence. */
import { allOf, type Expression } from "../../config/grammar/expression.ts";
import { Call } from "../call.ts";
import type { Check, Context, Host } from "../context.ts";
import { contextOf, evaluate } from "../evaluate.ts";
import { LAG } from "../functions/time.ts";
import { fault, type Formula } from "../parse.ts";
import type { Value } from "../value.ts";

export interface RecurrentField {
  readonly name: string;
  readonly formula: Formula;
  /** The names in it that stand for fields of the recurrence. */
  readonly recurrent: ReadonlySet<string>;
  /** Runs `action` in the field's place, which its errors then name. */
  within<T>(action: (host: Host) => T): T;
}

/** A part of a formula for whole rows, and what must hold wherever it is used. */
interface Outside {
  readonly value: Value;
  readonly checks: readonly Check[];
}

export class Member {
  /** The context in which whole rows are evaluated. */
  readonly context: Context;
  readonly #recurrent: ReadonlySet<Expression>;
  readonly #outside = new Map<Expression, Outside>();

  constructor(readonly field: RecurrentField) {
    const { formula, recurrent } = field;
    const isField = (x: Expression): boolean => x.kind === "name" && recurrent.has(x.name);
    this.context = field.within((host) => contextOf(formula, host));
    this.#recurrent = new Set(allOf(formula.root).filter((part) => allOf(part).some(isField)));
  }

  /** Whether `expression` hangs on the recurrence. */
  recurs(expression: Expression): boolean {
    return this.#recurrent.has(expression);
  }

  /** A part that does not hang on the recurrence, and so is made for all steps at once. */
  outside(expression: Expression): Outside {
    if (!this.#outside.has(expression)) {
      const checks: Check[] = [];
      const report = (check: Check): void => void checks.push(check);
      const value = evaluate(expression, { ...this.context, report });
      this.#outside.set(expression, { value, checks });
    }
    return this.#outside.get(expression)!;
  }

  /** The parts of `expression`, if it is a `lag` that reads the past of the recurrence. */
  lagOf(expression: Expression): { x: Expression; k: number; fill: Expression } | undefined {
    if (expression.kind !== "call" || expression.name !== LAG.name) return undefined;
    const call = new Call(LAG, expression, this.context);
    const [x, k, fill] = ["x", "k", "fill"].map((name) => call.args.get(name)!);
    if (!fill) {
      const hint = "give the value before the first step, as in lag(y, 1, 0)";
      throw fault(expression, "lag() needs a fill in a recurrence", hint);
    }
    if (this.recurs(k)) throw fault(k, "lag(): k must be a constant in a recurrence");
    return { x, k: call.integer("k", 1), fill };
  }
}
