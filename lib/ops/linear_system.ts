/**
 * Linear systems, parallel in time. The input e, the state x and the output y are row vectors:
 *
 *     y[t] = x[t] · read + e[t] · pass        x[t + 1] = x[t] · move + e[t] · push
 */
import { concat, full, iota, matmul, type Sym } from "../graph/mod.ts";
import { cutUp, joinedUp } from "./lines.ts";

/** Each matrix is float64 `[lines, from, to]`, or `[1, from, to]` if the lines share it. */
export interface LinearSystem {
  readonly move: Sym;
  readonly push: Sym;
  readonly read: Sym;
  readonly pass: Sym;
}

/** A block has about this many inputs, and a value costs as many multiplications. */
const BLOCK = 32;

/** The identity matrix, as float64 `[1, size, size]`. */
export function identity(size: number): Sym {
  return iota(size, 1, 3).eq(iota(size, 2, 3)).cast("float64");
}

/** Matrices side by side (axis 2) or one above another (axis 1). Some may be shared by the lines. */
export function adjoined(matrices: readonly Sym[], axis: 1 | 2): Sym {
  const lines = Math.max(...matrices.map(({ shape }) => shape[0]));
  return concat(matrices.map((x) => x.broadcastTo(x.shape.with(0, lines))), axis);
}

/** The system that takes two steps at once. */
function doubled({ move, push, read, pass }: LinearSystem): LinearSystem {
  const fromFirst = adjoined([pass, matmul(push, read)], 2);
  const fromSecond = adjoined([full(pass.shape, 0, "float64"), pass], 2);
  return {
    move: matmul(move, move),
    push: adjoined([matmul(push, move), push], 1),
    read: adjoined([read, matmul(move, read)], 2),
    pass: adjoined([fromFirst, fromSecond], 1),
  };
}

/** The states `[lines, steps, size]`, where x[t + 1] = x[t] · move + gains[t]. */
function statesOf(gains: Sym, move: Sym, initial: Sym): Sym {
  const [, steps, size] = gains.shape;
  if (steps === 1) return initial.broadcastTo(gains.shape);
  const one = identity(size);
  const system = { move, push: one, read: one, pass: full(one.shape, 0, "float64") };
  return linearSystem(gains, system, initial);
}

/**
 * The outputs `[lines, steps, outputs]` for `input`, `[lines, steps, inputs]`, in its dtype.
 * `initial` is x[0], float64 `[lines, 1, states]`. States cross blocks in float64.
 */
export function linearSystem(input: Sym, system: LinearSystem, initial: Sym): Sym {
  const { dtype, shape: [lines, steps, inputs] } = input;
  const [, states, outputs] = system.read.shape;
  let block = doubled(system);
  let width = 2;
  while (width < steps && width * inputs < Math.max(BLOCK, 2 * states)) {
    block = doubled(block);
    width *= 2;
  }
  const blocks = Math.ceil(steps / width);
  const cut = cutUp(input, 1, width).reshape([lines, blocks, width * inputs]);
  const gains = matmul(cut, block.push.cast(dtype)).cast("float64");
  const starts = statesOf(gains, block.move, initial).cast(dtype);
  const values = matmul(cut, block.pass.cast(dtype)).add(matmul(starts, block.read.cast(dtype)));
  return joinedUp(values.reshape([lines, blocks, width, outputs]), 1, steps);
}
