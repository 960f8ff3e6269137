/** What a user should know of a result that is still given. */
import { type ErrorDetails, formatFault } from "./errors.ts";

/** Plain data, so that a worker can post it. */
export interface Warning extends Omit<ErrorDetails, "cause"> {
  readonly reason: string;
}

/** A warning about `count` rows or values. Its reason has `{count}` where that number goes. */
export interface Tally extends Warning {
  readonly count: number;
}

export function formatWarning(warning: Warning): string {
  return `warning: ${formatFault(warning.reason, warning)}`;
}

/** Adds up the tallies of a run's chunks. */
export class Tallies {
  readonly #totals = new Map<string, Tally>();

  add(tallies: readonly Tally[]): void {
    for (const tally of tallies) {
      if (tally.count === 0) continue;
      const subject = JSON.stringify([tally.key, tally.reason]);
      const count = tally.count + (this.#totals.get(subject)?.count ?? 0);
      this.#totals.set(subject, { ...tally, count });
    }
  }

  /** The totals since the last call. */
  take(): Tally[] {
    const totals = [...this.#totals.values()];
    this.#totals.clear();
    return totals;
  }
}

/** A total as the warning that it gives. */
export function spellTally({ count, reason, ...where }: Tally): Warning {
  return { ...where, reason: reason.replace("{count}", String(count)) };
}
