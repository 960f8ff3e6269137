/** What a formula needs of the place where it is traced. */
import type { Expression } from "../config/grammar/expression.ts";
import type { Sym } from "../graph/mod.ts";
import type { Stream } from "../random/mod.ts";
import type { Tensor } from "../tensor/tensor.ts";
import type { Formula } from "./parse.ts";
import { aligned, type Float, type Value } from "./value.ts";

export interface Host {
  readonly rows: number;
  readonly steps: number;
  /** int64 `[rows]`: the steps that each row really has, where the rest are padding. */
  readonly length?: Sym;
  readonly float: Float;
  readonly random: Stream;
  /** The names of the fields that the formula may use. */
  readonly fields: readonly string[];
  /** The value of a field, of `series` or of `seq_len`. */
  read(name: string): Value | undefined;
  /** int64 `[rows, steps]` or `[1, steps]`: the minutes since 1970 on each step's wall clock. */
  minutes(): Sym;
  /** Fails the run unless `ok`, which is `[rows, steps, ...]`, is true throughout. */
  require(ok: Sym, reason: string, offset: number): void;
  /** Warns if a sum of float32 `terms` loses one of them beside another. */
  warnOfLostTerm(terms: readonly Sym[]): void;
  /** Warns if float32 loses a `spread` around a `level`, where both are numbers. */
  warnOfLostSpread(level: unknown, spread: unknown): void;
  /** The values of a tensor that hangs on constants alone. */
  compute(constant: Sym): Tensor;
}

/** Something that must hold of a formula's values. */
export interface Check {
  readonly ok: Sym;
  readonly reason: string;
  readonly offset: number;
}

/** Where one part of a formula is evaluated. */
export interface Context {
  readonly host: Host;
  readonly formula: Formula;
  readonly float: Float;
  /** bool: where the result will be used, inside a branch. Only there do checks apply. */
  readonly live?: Sym;
  /** Inside `per_series`, where only the first step will be used. */
  readonly once?: boolean;
  /** Inside a recurrence, where values have one step. */
  readonly stepping?: boolean;
  evaluate(expression: Expression, context: Context): Value;
  /** The stream of one call of a distribution. */
  streamOf(call: Expression): Stream;
  report(check: Check): void;
}

/** The context of a branch that is taken where `taken` is true. */
export function branch(context: Context, taken: Sym): Context {
  const flags = taken.cast("bool").filled(false);
  const [here, outer] = aligned([flags, context.live ?? flags]);
  return { ...context, live: context.live ? here.and(outer) : here };
}

/** Reports `check`, for the values that will be used. */
export function ensure({ live, report }: Context, check: Check): void {
  const [ok, used] = aligned([check.ok.filled(true), live ?? check.ok]);
  report({ ...check, ok: live ? ok.or(used.not()) : ok });
}

/** Hands `check` to the host, which refuses at once what can never hold. */
export function enforce(host: Host, check: Check): void {
  const ok = check.ok.toRank(Math.max(2, check.ok.rank));
  const everywhere = ok.broadcastTo([host.rows, host.steps, ...ok.shape.slice(2)]);
  host.require(everywhere, check.reason, check.offset);
}
