/** What generators know of the series that a run reads from files. */
import type { Sym } from "../../graph/mod.ts";
import type { CalendarSpec } from "../../time/calendar.ts";

/** The loaded series that the rows of a frame stand for. */
export interface Loaded {
  /** The places between two steps of a series; 0 where they are uneven. */
  readonly stride: number;
  /** `[rows, steps, features]`: the values that the `datagen.LoadSeries` with `params` reads. */
  values(params: object): Sym | undefined;
  /** All the series that `generator` is built on, if it loads any. */
  poolOf(generator: object): Pool | undefined;
}

export interface Windows {
  readonly loaded: Loaded;
  readonly calendar: CalendarSpec;
  /** int64 `[rows, steps]`. */
  readonly places: Sym;
}

/** Series that can be read in any order. */
export interface Pool {
  /** The steps of each. */
  readonly lengths: readonly number[];
  /** For each row, `steps` steps of `series` from `start` on. Both are int64 `[rows]`. */
  windows(series: Sym, start: Sym, steps: number): Windows;
}
