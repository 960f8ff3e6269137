/** What is said of a distribution once, for its targets and its function in formulas. */
import type { Sym } from "../../graph/mod.ts";
import type { Shape } from "../../tensor/tensor.ts";
import type { Parameter } from "../parameters.ts";
import type { Stream } from "../stream.ts";

/** The domains that have two ends. */
export type Range = "fraction" | "skew" | "stability" | "whole";

/** The values that a parameter may take. */
export type Domain =
  | "real"
  | "positive"
  | "nonNegative"
  | "lower"
  | "upper"
  | "positiveUpper"
  | Range;

/** One parameter of a distribution. */
export interface Argument {
  readonly domain: Domain;
  /** For the constant form. Without it the parameter is required. */
  readonly default?: number;
  /** What `domain` must be for the generated form, if that takes more. */
  readonly generated?: Domain;
  /** The parameter that this one must not be below. */
  readonly atLeast?: string;
  readonly doc?: string;
}

export interface Law<Name extends string> {
  readonly doc: string;
  readonly arguments: Readonly<Record<Name, Argument>>;
  /** The parameter that says where the values lie, and how far they spread from there. */
  place?(values: Readonly<Record<Name, number>>): { key: NoInfer<Name>; spread: number };
  sample(values: Readonly<Record<Name, Parameter>>, stream: Stream, shape: Shape): Sym;
}

/** Types the functions of `definition` by the names of its arguments. */
export function law<Name extends string>(definition: Law<Name>): Law<Name> {
  return definition;
}

interface Refusal {
  of(x: Sym): Sym;
  readonly reason: string;
}

const NOT_POSITIVE: Refusal = { of: (x) => x.le(0), reason: "must give values greater than 0" };

/** Tells the generated values that are refused. As in startorch, NaN passes, and gives NaN. */
export const REFUSALS: Readonly<Partial<Record<Domain, Refusal>>> = {
  positive: NOT_POSITIVE,
  nonNegative: { of: (x) => x.lt(0), reason: "must not give negative values" },
  positiveUpper: NOT_POSITIVE,
  fraction: { of: (x) => x.lt(0).or(x.gt(1)), reason: "must give values from 0 to 1" },
  skew: { of: (x) => x.abs().gt(1), reason: "must give values from -1 to 1" },
  stability: { of: (x) => x.le(0).or(x.gt(2)), reason: "must give values above 0, up to 2" },
  whole: {
    of: (x) => x.lt(0).or(x.gt(x.floor())).or(x.gt(Number.MAX_SAFE_INTEGER)),
    reason: "must give whole numbers from 0 to below 2^53",
  },
};
