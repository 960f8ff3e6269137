/** Matrices as parameters, whose entries are read once a row, and the algebra that models need. */
import * as z from "zod";
import { demand, type KeyPath } from "../../errors.ts";
import { concat, iota, matmul, scan, type Sym } from "../../graph/mod.ts";
import { identity } from "../../ops/linear_system.ts";
import { sizeOf } from "../../tensor/tensor.ts";
import type { Frame } from "../frame.ts";
import { doubles } from "../series.ts";
import { rowValueOf, type Varying, varying } from "../varying.ts";

export type Matrix = readonly (readonly Varying[])[];

export const MAX_STATES = 256;
/** How far a covariance may be from a valid one, as entries rounded by hand are. */
const SLACK = 1e-6;
/** A variable with less than this share of its variance left is fixed by the ones before it. */
const DEPENDENT = 1e-12;
/** Up to this size a factor has ops of its own for each column, which fold if it is constant. */
const MAX_UNROLLED = 32;
/** The state is followed for 2^32 steps, and its growth is measured over the second half of 2^20. */
const DOUBLINGS = { all: 32, growth: 20 };
/** Unit roots grow as a power of time, so by no more than this as the time doubles. */
const MAX_GROWTH = 2 ** 8;

export function matrix(): z.ZodType<Varying[][]> {
  return z.array(z.array(varying()).min(1).max(MAX_STATES)).min(1).max(MAX_STATES);
}

export function demandShape(x: Matrix, key: string | KeyPath, height: number, width: number): void {
  const fits = x.length === height && x.every(({ length }) => length === width);
  demand(fits, key, `must be ${height} by ${width}`);
}

/** float64 `[rows, height, width]`, or with 1 for the rows if all entries are numbers. */
export function matrixOf(at: Frame, entries: Matrix, key: string | KeyPath): Sym {
  const shape = [entries.length, entries[0].length];
  const all = entries.flat();
  if (all.every((x) => typeof x === "number")) {
    return doubles(Float64Array.from(all), [1, ...shape]);
  }
  const values = all.map((entry) => {
    const value = rowValueOf(at, entry);
    demand(sizeOf(value.shape.slice(1)) === 1, key, "must have entries of one feature");
    return value.reshape([-1, 1]).broadcastTo([at.rows, 1]);
  });
  return concat(values, 1).reshape([at.rows, ...shape]);
}

export function transposed(x: Sym): Sym {
  return x.moveAxis(1, 2);
}

/** `[rows, 1, 1]`: the sum of the entries' magnitudes. */
function norm(x: Sym): Sym {
  return x.abs().sum(2).sum(1);
}

/** Cholesky's factor F, for which Fᵀ · F is `covariance`. That may be singular. */
export function factorOf(covariance: Sym): Sym {
  const [, size] = covariance.shape;
  const least = covariance.mul(identity(size)).sum(1).mul(DEPENDENT).maximum(0);
  const eliminate = (left: Sym, index: Sym): { state: Sym[]; outputs: Sym[] } => {
    const row = left.take(index, 1);
    const pivot = row.take(index, 2);
    const scale = pivot.gt(least.take(index, 2)).where(pivot.sqrt().reciprocal(), 0);
    const vector = row.mul(scale);
    return { state: [left.sub(matmul(transposed(vector), vector))], outputs: [vector] };
  };
  const indices = iota(size, 0, 2);
  if (size > MAX_UNROLLED) {
    const { outputs } = scan([covariance], [indices], ([left], [index]) => eliminate(left, index));
    return outputs[0].squeeze(2).moveAxis(0, 1);
  }
  const vectors: Sym[] = [];
  let left = covariance;
  for (let i = 0; i < size; i++) {
    const { state, outputs } = eliminate(left, indices.select(0, i));
    [left] = state;
    vectors.push(...outputs);
  }
  return concat(vectors, 1);
}

/** The factor of the parameter `key`: a covariance matrix, or one variance for all `size` variables. */
export function covarianceFactor(
  at: Frame,
  given: Matrix | Varying,
  key: string,
  size: number,
): Sym {
  if (!Array.isArray(given)) {
    const variance = matrixOf(at, [[given as Varying]], key);
    at.require(variance.ge(0), key, "must be at least 0");
    return identity(size).mul(variance.sqrt());
  }
  demandShape(given, key, size, size);
  const covariance = matrixOf(at, given, key);
  const factor = factorOf(covariance);
  const error = norm(matmul(transposed(factor), factor).sub(covariance));
  at.require(
    error.le(norm(covariance).mul(SLACK)),
    key,
    "must be symmetric and positive semidefinite",
  );
  return factor;
}

/**
 * The covariance at which x[t + 1] = x[t] · move + e[t] · push settles, for white e of variance 1.
 * It is 0 where there is a unit root. The parameter `key` is refused where `move` is explosive.
 */
export function settledCovariance(move: Sym, push: Sym, key: string, at: Frame): Sym {
  const powers = [move];
  let covariance = matmul(transposed(push), push);
  for (let i = 0; i < DOUBLINGS.all; i++) {
    const power = powers[i];
    covariance = covariance.add(matmul(transposed(power), matmul(covariance, power)));
    powers.push(matmul(power, power));
  }
  const [before, after] = powers.slice(DOUBLINGS.growth - 1).map(norm);
  const isBounded = after.le(before.mul(MAX_GROWTH)).and(after.lt(Infinity));
  at.require(isBounded, key, "is explosive: an eigenvalue lies outside the unit circle");
  return norm(powers.at(-1)!).lt(SLACK).where(covariance, 0);
}
