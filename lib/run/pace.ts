/** Hands out items at a steady rate. Each is due at a time counted from the first, so none drifts. */
import { setTimeout as sleep } from "node:timers/promises";

/** Time in milliseconds. */
export interface Timer {
  now(): number;
  wait(milliseconds: number): Promise<void>;
}

const REAL_TIME: Timer = {
  now: () => performance.now(),
  wait: (milliseconds) => sleep(milliseconds),
};
/** A timer cannot count much further. */
const LONGEST_WAIT = 2 ** 30;

export class Pace {
  #began?: number;
  #given = 0;

  constructor(private readonly perSecond: number, private readonly timer: Timer = REAL_TIME) {}

  /** Gives `items` once they are due: several at once, up to `most`, where the taker is behind. */
  async *groups<T>(items: Iterable<T>, most: number): AsyncGenerator<T[]> {
    let due: T[] = [];
    for (const item of items) {
      if (due.length > 0 && (due.length === most || this.#timeLeft() > 0)) {
        yield due;
        due = [];
      }
      while (this.#timeLeft() > 0) {
        await this.timer.wait(Math.min(LONGEST_WAIT, Math.ceil(this.#timeLeft())));
      }
      due.push(item);
      this.#given += 1;
    }
    if (due.length > 0) yield due;
  }

  /** The milliseconds until the next item is due. */
  #timeLeft(): number {
    this.#began ??= this.timer.now();
    return this.#began + this.#given / this.perSecond * 1000 - this.timer.now();
  }
}
