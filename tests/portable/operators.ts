/** Every operator on the values at which CPUs part ways: zeros, ties, denormals, NaN, the ends. */
import { fuse } from "../../lib/engine/kernel/fuse.ts";
import { type Device, Session } from "../../lib/engine/session.ts";
import { feed, matmul, scan, type Sym, topK } from "../../lib/graph/mod.ts";
import { fromValues } from "../../lib/tensor/tensor.ts";
import { seeded } from "../support.ts";

export const FLOAT_TYPES = ["float16", "float32", "float64"] as const;
const INTEGER_TYPES = ["int8", "uint8", "int16", "int32", "uint32", "int64", "uint64"] as const;

const SIZES = [0, 5e-324, 1e-310, 1e-42, 6e-8, 0.3, 0.5, Math.SQRT1_2, 1, Math.SQRT2, 1.5, 2, 2.5];
SIZES.push(3, Math.PI, 9, 88.5, 300, 709.5, 7e4, 2 ** 31, 1e15, 2 ** 63, 3e38, 1.7e308, Infinity);
const EDGES = [NaN, ...SIZES, ...SIZES.map((x) => -x)];
const SIDE = EDGES.length;

/** `x` and `y` hold every pair of edges. `a` and `b` are ordinary numbers. */
export function operands(dtype: typeof FLOAT_TYPES[number]) {
  const random = seeded(1);
  const square = (at: (i: number) => number) =>
    fromValues(Array.from({ length: SIDE * SIDE }, (_, i) => at(i)), dtype, [SIDE, SIDE]);
  return {
    x: square((i) => EDGES[i % SIDE]),
    y: square((i) => EDGES[Math.floor(i / SIDE)]),
    a: square(() => 20 * (random() - 0.5)),
    b: square(() => 4 * random()),
  };
}

function operators(x: Sym, y: Sym) {
  const results: Record<string, Sym> = {};
  for (const op of ["neg", "abs", "floor", "ceil", "round", "reciprocal", "sqrt"] as const) {
    results[op] = x[op]();
  }
  for (const op of ["exp", "log", "sin", "cos"] as const) results[op] = x[op]();
  for (const op of ["add", "sub", "mul", "div", "fmod", "pow", "minimum", "maximum"] as const) {
    results[op] = x[op](y);
  }
  for (const op of ["sum", "min", "max", "cumsum"] as const) {
    for (const axis of [0, 1]) results[`${op} ${axis}`] = x[op](axis);
  }
  for (const dtype of [...FLOAT_TYPES, ...INTEGER_TYPES]) results[dtype] = x.cast(dtype);
  const wide = x.dtype === "float16" ? x.cast("float32") : x;
  const [recurrence] = scan([wide.select(0, 0)], [wide], ([last], [next]) => {
    const value = last.mul(3).sin().add(next);
    return { state: [value], outputs: [value] };
  }).outputs;
  return {
    ...results,
    ...topK(x, 20, 1, true, false),
    cube: x.pow(3),
    where: x.lt(y).where(x, y),
    "multiply and add": x.mul(y).add(x),
    matmul: matmul(x, y),
    "short matmul": matmul(x.slice(1, 1, 4), y.slice(0, 1, 4)),
    recurrence,
  } as Record<string, Sym>;
}

/** The result of each operator, on the edges and on ordinary numbers. */
export function operatorResults(dtype: typeof FLOAT_TYPES[number], device: Device) {
  const { x, y, a, b } = operands(dtype);
  const graphs = operators(feed("x", x), feed("y", y));
  const session = Session.open(fuse(Object.values(graphs), device), device);
  const on = (x: typeof a, y: typeof a) => {
    const tensors = session.run(new Map([["x", x], ["y", y]]));
    return Object.fromEntries(Object.keys(graphs).map((name, i) => [name, tensors[i]]));
  };
  try {
    return { edges: on(x, y), ordinary: on(a, b) };
  } finally {
    session.close();
  }
}
