/** Small pieces of graph that many families build their series from. */
import { constant, type Sym } from "../graph/mod.ts";
import type { Shape } from "../tensor/tensor.ts";

/** Numbers worked out while tracing, as a float32 tensor. */
export function table(values: ArrayLike<number>, shape: Shape): Sym {
  return constant({ dtype: "float32", shape, data: new Float32Array(values) });
}

/** As `table`, in float64. */
export function doubles(data: Float64Array, shape: Shape): Sym {
  return constant({ dtype: "float64", shape, data });
}

/** `x` in single precision. */
export function single(x: Sym): Sym {
  return x.cast("float32");
}

/** Lines `[rows * features, steps]` as the sequence `shape`. */
export function fromLines(lines: Sym, shape: Shape): Sym {
  return lines.reshape([...shape.toSpliced(1, 1), shape[1]]).moveAxis(-1, 1);
}

/** `x` between its steps: `fraction` of the way from `index` to `next`, along axis 1. */
export function interpolated(x: Sym, index: Sym, next: Sym, fraction: Sym): Sym {
  const before = x.takeAlong(index, 1);
  return before.add(x.takeAlong(next, 1).sub(before).mul(fraction));
}
