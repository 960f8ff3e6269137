import type * as z from "zod";

/**
 * Any zod schema. Zod documents it.
 * @ignore
 */
export type Schema<Value = unknown> = z.ZodType<Value>;

/**
 * What a zod schema gives once it has parsed a value.
 * @ignore
 */
export type Output<S> = z.output<S>;

/** Parameter names and their schemas, in the order that `_args_` fills them. */
export type Params = Readonly<Record<string, Schema>>;

/** The values of `P` once parsed. */
export type Parsed<P extends Params> = { -readonly [K in keyof P]: Output<P[K]> };

/** One way to make an object: a target's constructor, or one of its `_init_` factories. */
export interface Signature<P extends Params = Params, T = unknown> {
  /** What it makes, as `datagen describe` prints it. */
  readonly doc?: string;
  /** A function, so that a run builds only the schemas that it uses. */
  readonly params?: () => P;
  /** Values for the parameters, where the ones their schemas suggest would not do. */
  readonly example?: Readonly<Record<string, unknown>>;
  /** An `InputError` thrown here may carry a key, which is taken to be relative to the target. */
  create(params: Parsed<P>): T;
}

/** What a `_target_` names. */
export interface Target<P extends Params = Params, T = unknown> extends Signature<P, T> {
  /** The full dotted name. */
  readonly name: string;
  /** Other full names that mean the same target. */
  readonly aliases?: readonly string[];
  /** What it makes, such as `sequence`. Parameters that take targets list the kinds they accept. */
  readonly kind?: string;
  /** Other ways to make it, by the name that `_init_` gives. */
  readonly factories?: Readonly<Record<string, Signature<Params, T>>>;
}

/** Types a target's `create` by its `params`. */
export function defineTarget<P extends Params, T>(target: Target<P, T>): Target<Params, T> {
  return target;
}
