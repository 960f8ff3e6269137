import type { Sym } from "../graph/mod.ts";

/** Named tensors, in order, each with the rows on its first axis. */
export type Fields = ReadonlyMap<string, Sym>;

/** What each kind of target is given beside its frame, and what it gives back. */
export interface Kinds {
  /** `[rows, steps, ...features]`. */
  "sequence": { input: void; output: Sym };
  /** As a sequence, and it is told a period. */
  "periodic.sequence": { input: void; output: Sym };
  /** `[rows, ...frame.shape]`. */
  "tensor": { input: void; output: Sym };
  /** `[rows, n, n]`, where the frame's shape is `[n, n]`. */
  "transition": { input: void; output: Sym };
  /** Named sequences, each `[rows, steps, ...features]`. */
  "timeseries": { input: void; output: Fields };
  /** As a time series, and it is told a period. */
  "periodic.timeseries": { input: void; output: Fields };
  /** Named tensors with one example a row, whose shapes it decides itself. */
  "example": { input: void; output: Fields };
  /** Makes one tensor from another. */
  "tensor.transformer": { input: Sym; output: Sym };
  /** Makes named tensors from others. */
  "transformer": { input: Fields; output: Fields };
  /** A step of `transforms` that keeps rows apart, and so streams. */
  "step": { input: Fields; output: Fields };
  /** A step of `transforms` that sees exactly one batch, and may give another number of rows. */
  "batch.step": { input: Fields; output: Fields };
}

/** What a target makes, such as `"sequence"` or `"tensor"`. */
export type Kind = keyof Kinds;
/** What a target of the kind `K` is applied to: nothing, unless it is a transformer or a step. */
export type Input<K extends Kind> = Kinds[K]["input"];
/** What a target of the kind `K` gives: one traced tensor, or several by name. */
export type Output<K extends Kind> = Kinds[K]["output"];

/** For each kind: its name in messages, and the ending of startorch's class names. */
export const KINDS: Readonly<Record<Kind, { readonly noun: string; readonly suffix: string }>> = {
  "sequence": { noun: "sequence generator", suffix: "SequenceGenerator" },
  "periodic.sequence": { noun: "periodic sequence generator", suffix: "PeriodicSequenceGenerator" },
  "tensor": { noun: "tensor generator", suffix: "TensorGenerator" },
  "transition": { noun: "transition generator", suffix: "TransitionGenerator" },
  "timeseries": { noun: "time series generator", suffix: "TimeSeriesGenerator" },
  "periodic.timeseries": {
    noun: "periodic time series generator",
    suffix: "PeriodicTimeSeriesGenerator",
  },
  "example": { noun: "example generator", suffix: "ExampleGenerator" },
  "tensor.transformer": { noun: "tensor transformer", suffix: "TensorTransformer" },
  "transformer": { noun: "transformer", suffix: "Transformer" },
  "step": { noun: "step", suffix: "" },
  "batch.step": { noun: "batch step", suffix: "" },
};

/** The kinds that make data out of nothing. */
export const SOURCE_KINDS = [
  "sequence",
  "periodic.sequence",
  "tensor",
  "transition",
  "timeseries",
  "periodic.timeseries",
  "example",
] as const;

/** The kinds that `transforms` takes. */
export const STEP_KINDS = ["step", "batch.step", "transformer", "tensor.transformer"] as const;

export type SourceKind = typeof SOURCE_KINDS[number];
export type StepKind = typeof STEP_KINDS[number];

/** Applies `change` to each field. */
export function mapFields(fields: Fields, change: (field: Sym, name: string) => Sym): Fields {
  return new Map([...fields].map(([name, field]) => [name, change(field, name)]));
}
