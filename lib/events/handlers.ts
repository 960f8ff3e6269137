import { inspect } from "node:util";
import { InputError } from "../errors.ts";
import type { Condition } from "./conditions.ts";
import { sameArgument } from "./equal.ts";

/** What an `EventManager` calls. `Payload` is what the event is triggered with. */
export interface Handler<Payload extends unknown[] = []> {
  /** Called with the payload each time that the event is triggered. */
  readonly handle: (...payload: Payload) => void;
  /** Whether `other` counts as this handler, when one is looked up or removed. */
  equal(other: unknown): boolean;
}

/** The parameters that are left once `Args` has filled the first. */
export type RemainingParams<Params extends unknown[], Args> = Args extends
  [unknown, ...infer Others]
  ? Params extends [unknown?, ...infer Later] ? RemainingParams<Later, Others> : []
  : Params;

/** Calls a function with fixed arguments, followed by the event's payload. */
export class EventHandler<Params extends unknown[] = [], Args extends Partial<Params> | [] = []>
  implements Handler<RemainingParams<Params, Args>> {
  /** The fixed arguments, which come before the payload. */
  readonly args: readonly unknown[];

  /** The list `args` is copied, but its items are not. Throws unless `handler` is a function. */
  constructor(
    readonly handler: (...args: Params) => unknown,
    args?: Args,
  ) {
    if (typeof handler !== "function") {
      throw new InputError(`a handler must be a function, not ${inspect(handler)}`);
    }
    this.args = [...args ?? []];
  }

  /** Calls the function at once. Its result is dropped, so a promise is not awaited. */
  handle(...payload: RemainingParams<Params, Args>): void {
    Reflect.apply(this.handler, undefined, [...this.args, ...payload]);
  }

  /** True for a handler of the same class, with the same function and equal arguments. */
  equal(other: unknown): boolean {
    if (!(other instanceof EventHandler) || other.constructor !== this.constructor) return false;
    return other.handler === this.handler && sameArgument(this.args, other.args);
  }

  /** The class, the function and the arguments, on several lines. */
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
  /** `condition` is asked once at each event. `args` come before the payload. */
  constructor(
    handler: (...args: Params) => unknown,
    readonly condition: Condition,
    args?: Args,
  ) {
    super(handler, args);
  }

  /** Evaluates the condition, and calls the function if it holds. */
  override handle(...payload: RemainingParams<Params, Args>): void {
    if (this.condition.evaluate()) super.handle(...payload);
  }

  /** As for an `EventHandler`, and the conditions must be equal too. */
  override equal(other: unknown): boolean {
    return super.equal(other) && this.condition.equal((other as this).condition);
  }

  /** Adds the condition to the printed form. */
  protected override describe(): Record<string, string> {
    return { ...super.describe(), condition: String(this.condition) };
  }
}
