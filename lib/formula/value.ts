/** The values of a formula, and the precision in which they are computed. */
import { InputError } from "../errors.ts";
import { lift, type Sym } from "../graph/mod.ts";
import { isFloat } from "../tensor/dtype.ts";
import { formatShape, type Shape } from "../tensor/tensor.ts";

export type Float = "float32" | "float64";

/** `slope * t + offset`, where both are float64 and the same at every step. */
export interface Line {
  readonly slope: Sym;
  readonly offset: Sym;
}

export interface Value {
  /** A constant has no axes. Any other broadcasts to `[rows, steps, ...features]`, of that rank. */
  readonly sym: Sym;
  /** It is the same at every step of a row, and has one step. */
  readonly steady?: boolean;
  /** It hangs on no draw and no data. Such floats are few, and so are kept in float64. */
  readonly exact?: boolean;
  /** It may grow along a row until float32 has lost its fraction, as `t` does. */
  readonly grows?: boolean;
  /** The same math in float64. It is computed only where a wave or a remainder needs it. */
  readonly wide?: Sym;
  readonly line?: Line;
  /** For a wave: itself times a steady factor, which costs no pass of its own. */
  readonly scaled?: (factor: Sym) => Value;
}

/** The rank of `[rows, steps, 1]`. */
export const RANK = 3;

/** A bigint is an integer, unless it is too large for 64 bits. */
export function constantValue(x: number | bigint | boolean): Value {
  const isInteger = typeof x === "bigint" && BigInt.asIntN(64, x) === x;
  const number = isInteger ? lift(x, "int64") : lift(Number(x), "float64");
  return { sym: typeof x === "boolean" ? lift(x, "bool") : number, steady: true, exact: true };
}

export function isConstant({ sym }: Value): boolean {
  return sym.rank === 0;
}

export function wideOf({ sym, wide }: Value): Sym {
  return wide ?? sym.cast("float64");
}

/** `value` with its tensors changed by `move`, which picks or rearranges elements. */
export function moved(value: Value, move: (x: Sym) => Sym): Value {
  if (isConstant(value)) return value;
  const { sym, wide, steady, exact, grows } = value;
  return { sym: move(sym), wide: wide && move(wide), steady, exact, grows };
}

/** The shape of one step, to which the features of all of `tensors` broadcast. */
export function featuresOf(tensors: readonly Sym[]): Shape {
  const features = [1];
  for (const { shape } of tensors) {
    const own = shape.slice(2);
    if (own.some((n, i) => n !== 1 && (features[i] ?? 1) !== 1 && features[i] !== n)) {
      const shapes = `${formatShape(features)} and ${formatShape(own)}`;
      throw new InputError(`cannot combine features of the shapes ${shapes}`);
    }
    for (const [i, n] of own.entries()) features[i] = n === 1 ? features[i] ?? 1 : n;
  }
  return features;
}

/** The tensors at one rank, with axes added at the end. Constants stay as they are. */
export function aligned(tensors: readonly Sym[]): Sym[] {
  const rank = 2 + featuresOf(tensors).length;
  return tensors.map((x) => x.rank ? x.toRank(rank) : x);
}

/** The float type in which `values` meet, in a run that computes in `float`. */
export function floatOf(values: readonly Value[], float: Float): Float {
  const hasWideData = values.some(({ sym, exact }) => !exact && sym.dtype === "float64");
  return hasWideData || values.every(({ exact }) => exact) ? "float64" : float;
}

/** What is known of anything that is computed from `values`, element by element. */
export function traitsOf(values: readonly Value[]): Omit<Value, "sym"> {
  return {
    steady: values.every(({ steady }) => steady),
    exact: values.every(({ exact }) => exact),
    grows: values.some(({ grows }) => grows),
  };
}

export type Operation = (...operands: Sym[]) => Sym;

/** `operation` on floats. */
export function onFloats(values: readonly Value[], float: Float, operation: Operation): Value {
  const dtype = floatOf(values, float);
  const sym = operation(...aligned(values.map(({ sym }) => sym.cast(dtype))));
  const hasTwin = sym.dtype === "float32";
  const wide = hasTwin ? operation(...aligned(values.map(wideOf))) : undefined;
  return { ...traitsOf(values), sym, wide };
}

/** `operation` on floats if any of `values` is one, and else on integers. */
export function onNumbers(values: readonly Value[], float: Float, operation: Operation): Value {
  if (values.some(({ sym }) => isFloat(sym.dtype))) return onFloats(values, float, operation);
  const sym = operation(...aligned(values.map(({ sym }) => sym.cast("int64"))));
  return { ...traitsOf(values), sym };
}

/** `onNumbers` for an operation with jumps, which has one result: in float64 if it may need that. */
export function withJumps(values: readonly Value[], float: Float, operation: Operation): Value {
  const result = onNumbers(values, float, operation);
  const { sym, wide, grows } = result;
  return wide && grows ? { ...result, sym: wide.cast(sym.dtype) } : { ...result, wide: undefined };
}

/** `yes` where `test` is other than 0, and else `no`. */
export function chosen(test: Value, yes: Value, no: Value, float: Float): Value {
  const { steady, exact } = traitsOf([test, yes, no]);
  const pick: Operation = (a, b) => {
    const [flags, ...branches] = aligned([test.sym.cast("bool"), a, b]);
    return flags.where(branches[0], branches[1]);
  };
  if (yes.sym.dtype === "bool" && no.sym.dtype === "bool") {
    return { sym: pick(yes.sym, no.sym), steady, exact };
  }
  const branches = [yes, no].map((x) => exact ? x : inexact(x, float));
  return { ...onNumbers(branches, float, pick), steady, exact };
}

/** `value` as one that is computed in the run's floats from here on. */
export function inexact(value: Value, float: Float): Value {
  if (!value.exact) return value;
  if (!isFloat(value.sym.dtype)) return { ...value, exact: false };
  return { ...value, exact: false, sym: value.sym.cast(float), wide: value.sym };
}

/** `x` with a value at each of `steps`. */
export function overSteps(x: Sym, steps: number): Sym {
  const ranked = x.toRank(Math.max(RANK, x.rank));
  return ranked.broadcastTo(ranked.shape.with(1, steps));
}
