/** Square matrices, such as those of Markov chains. */
import { demand } from "../../errors.ts";
import { iota, type Sym } from "../../graph/mod.ts";
import { permutation } from "../../random/mod.ts";
import type { Target } from "../../registry/mod.ts";
import { startorch } from "../define.ts";
import type { Frame } from "../frame.ts";
import { limit, natural, TensorGenerator, TensorTransformer, Transition } from "../params.ts";

/** torch divides by no norm less than this, so a row of zeros stays as it is. */
const LEAST_NORM = 1e-12;

/** Matrices with a 1 in row i at `columns[..., i]`, and 0 elsewhere. */
function oneHot(columns: Sym, at: Frame): Sym {
  const ones = columns.unsqueeze(2).eq(iota(at.steps, 2));
  return ones.cast("float32").broadcastTo([at.rows, ...at.shape]);
}

/** True at `count` places of each row and each column: a band, with both of its axes shuffled. */
function scattered(count: number, at: Frame): Sym {
  const order = (label: string): Sym => permutation(at.random.split(label), at.steps).cast("int32");
  const offset = order("rows").unsqueeze(2).sub(order("columns").unsqueeze(1));
  return offset.ge(0).and(offset.lt(count)).or(offset.lt(count - at.steps));
}

/** The p-norm of each row, in float64, in which the powers of a float32 seldom overflow. */
function norms(matrix: Sym, p: number): Sym {
  const x = matrix.cast("float64").abs();
  if (p === 0) return x.ne(0).cast("float64").sum(-1);
  if (p === 1) return x.sum(-1);
  if (p === 2) return x.mul(x).sum(-1).sqrt();
  if (Number.isFinite(p)) return x.pow(p).sum(-1).pow(1 / p);
  return p > 0 ? x.max(-1) : x.min(-1);
}

export const targets: readonly Target[] = [
  startorch("transition", "diag")("Diagonal", {
    doc: "The identity matrix",
    build: (_, at) => oneHot(iota(at.steps, 1), at),
  }),
  startorch("transition", "diag")("PermuteDiagonal", {
    doc: "The identity matrix with its rows shuffled",
    build: (_, at) => oneHot(permutation(at.random, at.steps), at),
  }),
  startorch("transition", "tensor")("TensorTransitionGenerator", {
    doc: "The values of a tensor generator",
    params: () => ({ generator: TensorGenerator }),
    build: ({ generator }, at) => at.of(generator),
  }),
  startorch("transition", "mask")("Mask", {
    doc: "`generator` with 0 at `num_mask` random places of each row and each column",
    params: () => ({ generator: Transition, num_mask: natural }),
    build({ generator, num_mask }, at): Sym {
      demand(num_mask <= at.steps, "num_mask", `must be at most n (${at.steps}), got ${num_mask}`);
      const matrix = at.of(generator);
      return scattered(num_mask, at).where(false, matrix);
    },
  }),
  startorch("transition", "normalize")("Normalize", {
    doc: "`generator` with each row divided by its p-norm",
    params: () => ({
      generator: Transition,
      p: limit.default(2).describe("1 makes rows of weights into probabilities"),
    }),
    build({ generator, p }, at): Sym {
      const matrix = at.of(generator).float();
      return matrix.div(norms(matrix, p).maximum(LEAST_NORM)).cast(matrix.dtype);
    },
  }),
  startorch("transition", "transform")("Transform", {
    doc: "`generator` through `transformer`",
    params: () => ({ generator: Transition, transformer: TensorTransformer }),
    build: ({ generator, transformer }, at) => at.of(transformer, at.of(generator)),
  }),
];
