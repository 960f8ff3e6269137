/** Series whose coefficients follow from a law's parameters. */
import { lift, type Sym } from "../../graph/mod.ts";
import type { DType } from "../../tensor/dtype.ts";
import { affine, type Parameter } from "../parameters.ts";

/** A number as float64, so that what follows from it is exact, and a tensor as `dtype`. */
export function precise(x: Parameter, dtype: DType): Sym {
  return lift(x, typeof x === "number" ? "float64" : dtype);
}

/** `terms[0] + terms[1] * x + ...`, in the dtype of `x`. */
export function inPowers(x: Sym, terms: readonly Sym[]): Sym {
  return terms.slice(0, -2).reduceRight(
    (sum, term) => affine(sum.mul(x), 1, term),
    affine(x, terms.at(-1)!, terms.at(-2)!),
  );
}
