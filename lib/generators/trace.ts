/** What a graph gathers beside its fields while it is traced. */
import type { KeyPath } from "../errors.ts";
import type { Sym } from "../graph/mod.ts";
import type { Tensor } from "../tensor/tensor.ts";
import type { CalendarSpec } from "../time/calendar.ts";
import type { Warning } from "../warnings.ts";
import type { Fields } from "./kinds.ts";
import type { Loaded } from "./resample/loaded.ts";
import type { HolidayRecord } from "./seasons/recorded.ts";

/** A condition on generated parameters, tested as the rows are made. */
export interface Check {
  /** int32 `[rows]`: 1 for each row that breaks it. */
  readonly broken: Sym;
  readonly key: KeyPath;
  readonly reason: string;
  /** The place in the formula at `key`, if that is one. */
  readonly offset?: number;
}

/** Rows or values to warn of, counted as the rows are made. */
export interface Count {
  /** int32 `[rows]`. */
  readonly counts: Sym;
  readonly warning: Warning;
}

/** What a review needs of a frame. */
export interface Tallier {
  tally(found: Sym, key: string | KeyPath, reason: string, hint?: string): void;
}

/** Mends the last `fields` of a graph, which steps have made of those that it had `before`. */
export type Review = (before: Fields, fields: Fields, at: Tallier) => Fields;

/** What all the frames of one graph share. */
export interface Trace {
  readonly checks: Check[];
  readonly counts: Count[];
  readonly warnings: Warning[];
  /** For fields that promise something of others, which a later step could make untrue. */
  readonly reviews: Map<string, Review>;
  /** The type that the run wants its floats computed in. */
  readonly float: "float32" | "float64";
  /** Whether the first row of every tile is sure to be a multiple of its rows. */
  readonly aligned?: boolean;
  /** What the places of steps stand for. */
  readonly calendar: CalendarSpec;
  /** The run's public holidays, to which those that are looked up are added. */
  readonly holidays: HolidayRecord;
  /** The series of files, where the run loads any. */
  readonly loaded?: Loaded;
  /** How many times the calendar has been read, so that a caller can tell if its child did. */
  calendarReads: number;
  /** The same for the fields of a `Formula`, which also run on where a generator is repeated. */
  fieldReads?: number;
  /** Whether the second axis of the output is time. A step that removes that axis clears it. */
  timed: boolean;
  /** Set by a generator whose law depends on the number of steps, though it ignores `length`. */
  spanning?: boolean;
  /** The values of a tensor that is drawn once a run, for when a shape depends on them. */
  evaluate(fixed: Sym): Tensor;
}
