import { InputError } from "../errors.ts";

/** Decides whether a `ConditionalEventHandler` runs. It may keep state between calls. */
export interface Condition {
  /** Asked once at each event. The handler runs if the answer is true. */
  evaluate(): boolean;
  /** Whether `other` stands for the same condition, when a handler is looked up or removed. */
  equal(other: unknown): boolean;
}

/** True at the first evaluation, and then at every `freq`-th. */
export class PeriodicCondition implements Condition {
  #step = 0;

  /** `freq` is a whole number of at least 1. With 1, the condition always holds. */
  constructor(readonly freq: number) {
    if (!Number.isSafeInteger(freq) || freq < 1) {
      throw new InputError(`freq must be a whole number of at least 1, not ${freq}`);
    }
  }

  /** Each call counts as a step, so asking changes the next answer. */
  evaluate(): boolean {
    const isDue = this.#step % this.freq === 0;
    this.#step += 1;
    return isDue;
  }

  /** Compares `freq` alone, so that a handler can still be found after it has run. */
  equal(other: unknown): boolean {
    return other instanceof PeriodicCondition && other.freq === this.freq;
  }

  /** One line, with `freq` and the number of evaluations so far. */
  toString(): string {
    return `PeriodicCondition(freq=${this.freq}, step=${this.#step})`;
  }
}
