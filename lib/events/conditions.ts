import { InputError } from "../errors.ts";

/** Decides whether a `ConditionalEventHandler` runs. It may keep state between calls. */
export interface Condition {
  evaluate(): boolean;
  equal(other: unknown): boolean;
}

/** True at the first evaluation, and then at every `freq`-th. */
export class PeriodicCondition implements Condition {
  #step = 0;

  constructor(readonly freq: number) {
    if (!Number.isSafeInteger(freq) || freq < 1) {
      throw new InputError(`freq must be a whole number of at least 1, not ${freq}`);
    }
  }

  evaluate(): boolean {
    return this.#step++ % this.freq === 0;
  }

  /** Compares `freq` alone, so that a handler can still be found after it has run. */
  equal(other: unknown): boolean {
    return other instanceof PeriodicCondition && other.freq === this.freq;
  }

  toString(): string {
    return `PeriodicCondition(freq=${this.freq}, step=${this.#step})`;
  }
}
