/**
 * What a step does to the places of values, so that the index can follow them. A step that states
 * none leaves every value where it was, and sees only the steps that a row has.
 */
export type Motion =
  /**
   * Picks steps, which keep their times. `fromEnd`: it counts them from a row's last step.
   * `dropsLast`: it counts from the start, and leaves out so many at a row's end.
   */
  | { readonly kind: "picks"; readonly fromEnd?: boolean; readonly dropsLast?: number }
  /** Makes absent the steps that it masks, which are a row's last if it `keepsStart`. */
  | { readonly kind: "drops"; readonly keepsStart: boolean }
  /** Puts steps end to end: those of several fields, or copies of one's. */
  | { readonly kind: "joins" | "repeats" }
  /** Gives a row's values another order, on the same times. A sort puts masked values last. */
  | { readonly kind: "permutes" | "sorts" }
  /** Leaves no steps. */
  | { readonly kind: "reduces" }
  /** Picks rows, which keep their ids and times. */
  | { readonly kind: "picks rows" }
  /** Makes each value from those of several rows. */
  | { readonly kind: "mixes rows" }
  /** Leaves every value where it was, and passes over masked ones by itself. */
  | { readonly kind: "stays" };
