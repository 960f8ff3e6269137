import { inspect } from "node:util";
import { InputError } from "../errors.ts";
import type { Condition } from "./conditions.ts";
import { sameArgument } from "./equal.ts";

/** What an `EventManager` calls. `Payload` is what the event is triggered with. */
export interface Handler<Payload extends unknown[] = []> {
  readonly handle: (...payload: Payload) => void;
  equal(other: unknown): boolean;
}

/** The parameters that are left once `Args` has filled the first. */
type Rest<Params extends unknown[], Args> = Args extends [unknown, ...infer Others]
  ? Params extends [unknown?, ...infer Later] ? Rest<Later, Others> : []
  : Params;

/** Calls a function with fixed arguments, followed by the event's payload. */
export class EventHandler<Params extends unknown[] = [], Args extends Partial<Params> | [] = []>
  implements Handler<Rest<Params, Args>> {
  readonly args: readonly unknown[];

  constructor(
    readonly handler: (...args: Params) => unknown,
    args?: Args,
  ) {
    if (typeof handler !== "function") {
      throw new InputError(`a handler must be a function, not ${inspect(handler)}`);
    }
    this.args = [...args ?? []];
  }

  handle(...payload: Rest<Params, Args>): void {
    Reflect.apply(this.handler, undefined, [...this.args, ...payload]);
  }

  /** True for a handler of the same class, with the same function and equal arguments. */
  equal(other: unknown): boolean {
    return other instanceof EventHandler && other.constructor === this.constructor &&
      other.handler === this.handler && sameArgument(this.args, other.args);
  }

  toString(): string {
    const lines = Object.entries(this.describe()).map(([name, text]) => `  (${name}): ${text}\n`);
    return `${this.constructor.name}(\n${lines.join("")})`;
  }

  /** The lines of the printed form. */
  protected describe(): Record<string, string> {
    return { handler: inspect(this.handler), args: inspect(this.args, { breakLength: Infinity }) };
  }
}

/** Evaluates a condition at each event, and calls the function only where it holds. */
export class ConditionalEventHandler<
  Params extends unknown[] = [],
  Args extends Partial<Params> | [] = [],
> extends EventHandler<Params, Args> {
  constructor(
    handler: (...args: Params) => unknown,
    readonly condition: Condition,
    args?: Args,
  ) {
    super(handler, args);
  }

  override handle(...payload: Rest<Params, Args>): void {
    if (this.condition.evaluate()) super.handle(...payload);
  }

  override equal(other: unknown): boolean {
    return super.equal(other) && this.condition.equal((other as this).condition);
  }

  protected override describe(): Record<string, string> {
    return { ...super.describe(), condition: String(this.condition) };
  }
}
