/** Layouts of `[rows, steps, ...features]` for math along the steps. */
import { concat, full, type Sym } from "../graph/mod.ts";
import { type Shape, sizeOf } from "../tensor/tensor.ts";

/** `x` with the rows and features of `like`, and its own steps. */
function spreadLike(x: Sym, like: Shape): Sym {
  return x.toRank(like.length).broadcastTo(like.with(1, x.shape[1]));
}

/** A line for each row and feature: `[lines, steps]`, or `[1, steps]` if they are all alike. */
export function toLines(x: Sym, like: Shape): Sym {
  const steps = x.shape[1];
  const core = x.compact();
  if (sizeOf(core.shape) === core.shape[1]) return core.reshape([1, -1]).broadcastTo([1, steps]);
  return spreadLike(x, like).moveAxis(1, -1).reshape([-1, steps]);
}

/** `[steps, lines]`, so that a step is one contiguous slice. */
export function toSteps(x: Sym, like: Shape): Sym {
  const steps = x.shape[1];
  return spreadLike(x, like).moveAxis(1, 0).reshape([steps, -1]);
}

/** Undoes `toSteps`. */
export function fromSteps(x: Sym, shape: Shape): Sym {
  return x.reshape([shape[1], ...shape.toSpliced(1, 1)]).moveAxis(0, 1);
}

/** `x` with zeros after it along `axis`, to `length`. */
export function padded(x: Sym, axis: number, length: number): Sym {
  return concat([x, full(x.shape.with(axis, length - x.shape[axis]), 0, x.dtype)], axis);
}

/** `x` with `axis` cut into blocks, which makes it two axes. Zeros fill the last block. */
export function cutUp(x: Sym, axis: number, width: number): Sym {
  const blocks = Math.ceil(x.shape[axis] / width);
  return padded(x, axis, blocks * width).reshape(x.shape.toSpliced(axis, 1, blocks, width));
}

/** Undoes `cutUp`, for an axis that had `length`. */
export function joinedUp(x: Sym, axis: number, length: number): Sym {
  const [blocks, width] = x.shape.slice(axis);
  return x.reshape(x.shape.toSpliced(axis, 2, blocks * width)).slice(axis, 0, length);
}
