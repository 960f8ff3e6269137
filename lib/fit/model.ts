/** What is found of one column. It is plain data, from which the config is written. */

/** A parameter's mean and deviation across the series. */
export interface Spread {
  readonly mean: number;
  readonly deviation: number;
}

export type CycleName = "daily" | "weekly" | "yearly";

export interface Wave {
  readonly harmonic: number;
  readonly amplitude: number;
  /** In radians. Without it, each series has its own. */
  readonly phase?: number;
}

export type Part =
  /** Straight lines that meet at `bends`. They start from 0. */
  | { readonly kind: "trend"; readonly slopes: number[]; readonly bends: number[] }
  /** A line for each series, which is 0 at its middle, and moves by `rise` over its length. */
  | { readonly kind: "lines"; readonly rise: Spread }
  | {
    readonly kind: "profile";
    readonly cycle: CycleName;
    readonly values: number[];
    readonly isStepped: boolean;
    /** The deviation of its amplitude across the series, whose mean is 1. */
    readonly unevenness: number;
  }
  | { readonly kind: "waves"; readonly period: number; readonly waves: Wave[] };

export interface Noise {
  readonly std: number;
  /** The deviation of the logarithm of `std` across the series. */
  readonly unevenness: number;
  /** The partial autocorrelations from lag 1. Any from -1 to 1 give a stationary process. */
  readonly partials: readonly number[];
  /** The deviation of the first of them across the series. */
  readonly partialSpread: number;
  readonly seasonal?: { readonly period: number; readonly weight: number };
  /** An earlier column whose noise is part of this one, and their correlation. */
  readonly link?: { readonly column: number; readonly correlation: number };
  /** Whether each row is scaled to the mean 0 and to `std`, because it wanders so slowly. */
  readonly isHeld: boolean;
}

/** `add` is level + parts, `log` is level * exp(parts), and `relative` is level * (1 + parts). */
export type Form = "add" | "log" | "relative";

export interface Model {
  readonly form: Form;
  readonly level: Spread;
  /** Whether the levels are log-normal, and not normal. */
  readonly isSkewed: boolean;
  /** The deviation of a factor of mean 1, by which the parts of a series are multiplied. */
  readonly scaleSpread: number;
  /** In the relative form, what the parts are added to in place of 1, as a trend starts from 0. */
  readonly start?: number;
  readonly parts: readonly Part[];
  readonly noise?: Noise;
  /** Set for counts, which are `least` and a negative binomial draw. */
  readonly counts?: { readonly dispersion: number; readonly least: number };
  readonly isWhole: boolean;
  readonly low?: number;
  readonly high?: number;
  /** Zeros that take the place of values, and the autocorrelation of being one. */
  readonly zeros?: { readonly share: number; readonly persistence: number };
  /** `length` is the mean of a gap's steps. */
  readonly missing?: { readonly share: number; readonly length: number };
  /** The deviation of the values, which says how many digits matter. */
  readonly std: number;
}
