/**
 * Differential equations whose rates are sums of variables and of products of two. Every point that
 * a Runge-Kutta step visits is then linear in its start and in the products that it has made so far.
 * So a stage is two matrix products and one multiplication, whatever the equations are.
 */
import { concat, constant, matmul, type Sym } from "../graph/mod.ts";
import { fromValues } from "../tensor/tensor.ts";

/** The rate of the variable `of` gains `weight` times the product of the variables `factors`. */
export interface Term {
  readonly of: number;
  readonly weight: number;
  readonly factors: readonly [number] | readonly [number, number];
}

/** How each stage weighs the rates before it, in Bogacki and Shampine's method of order 5 (1996). */
const STAGES = [
  [],
  [1 / 6],
  [2 / 27, 4 / 27],
  [183 / 1372, -162 / 343, 1053 / 1372],
  [68 / 297, -4 / 11, 42 / 143, 1960 / 3861],
  [597 / 22528, 81 / 352, 63099 / 585728, 58653 / 366080, 4617 / 20480],
  [
    174197 / 959244,
    -30942 / 79937,
    8152137 / 19744439,
    666106 / 1039181,
    -29421 / 29068,
    482048 / 414219,
  ],
];
/** How the whole step weighs them. */
const STEP = [
  587 / 8064,
  0,
  4440339 / 15491840,
  24353 / 124800,
  387 / 44800,
  2152 / 5985,
  7267 / 94080,
];

/** A weight for each row of what a step knows. Those past its end are 0. */
type Weights = readonly number[];

function unit(row: number): Weights {
  return [...Array<number>(row).fill(0), 1];
}

/** Σ scales[i] * parts[i]. */
function mixed(parts: readonly Weights[], scales: readonly number[]): Weights {
  const length = Math.max(0, ...parts.map((part) => part.length));
  return Array.from(
    { length },
    (_, row) => parts.reduce((sum, part, i) => sum + scales[i] * (part[row] ?? 0), 0),
  );
}

/** A row for each of `sums`, from the rows of `known`. */
function weighed(sums: readonly Weights[], known: Sym): Sym {
  const [length] = known.shape;
  const entries = sums.flatMap((weights) => Array.from({ length }, (_, row) => weights[row] ?? 0));
  return matmul(constant(fromValues(entries, known.dtype, [sums.length, length])), known);
}

/** `state`, `[variables, lines]`, after a step of the time `h`. Some term must be a product. */
export function rungeKuttaStep(terms: readonly Term[], state: Sym, h: number): Sym {
  const variables = [...Array(state.shape[0]).keys()];
  const products = terms.filter(({ factors }) => factors.length === 2);
  // A factor that all products share is worked out once.
  const sides = [0, 1].map((side) => {
    const own = products.map(({ factors }) => factors[side]);
    return new Set(own).size === 1 ? [own[0]] : own;
  });
  const rates: Weights[][] = [];
  const change = (variable: number, shares: Weights): Weights =>
    mixed(rates.map((rate) => rate[variable]), shares.map((share) => share * h));

  let known = state;
  for (const shares of STAGES) {
    const point = variables.map((i) => mixed([unit(i), change(i, shares)], [1, 1]));
    const valueOf = (term: Term): Weights =>
      products.includes(term)
        ? unit(known.shape[0] + products.indexOf(term))
        : point[term.factors[0]];
    rates.push(variables.map((i) => {
      const own = terms.filter(({ of }) => of === i);
      return mixed(own.map(valueOf), own.map(({ weight }) => weight));
    }));
    const [left, right] = sides.map((side) => weighed(side.map((i) => point[i]), known));
    known = concat([known, left.mul(right)], 0);
  }
  return state.add(weighed(variables.map((i) => change(i, STEP)), known));
}
