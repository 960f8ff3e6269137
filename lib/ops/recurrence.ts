/**
 * Recurrences along axis 1 of `[rows, steps, ...features]`:
 *
 *     y[t] = input[t] + coefficients[0] * y[t - 1] + ... + coefficients[p - 1] * y[t - p]
 *
 * `coefficients` and `initial` broadcast to `[rows, p, ...features]`. `initial` holds y[-p] to
 * y[-1], in that order, and is 0 unless given. The result has the shape of `input`.
 */
import { commonType, concat, constant, full, iota, matmul, scan, type Sym } from "../graph/mod.ts";
import { isFloat } from "../tensor/dtype.ts";
import { fromValues, sizeOf } from "../tensor/tensor.ts";
import { blockStarts } from "./block_starts.ts";
import { fromSteps, padded, toLines, toSteps } from "./lines.ts";

/** The steps of a block. A value costs this many multiplications, in the fastest kernel there is. */
const BLOCK = 32;
/** The steps of a block at the lowest orders. */
const SHORT_BLOCK = 16;
/** Past this many steps, it costs more to cross short blocks than they save. */
const MAX_SHORT_STEPS = 1536;
/** With fewer blocks than this, making a matrix for each row costs more than it saves. */
const MIN_BLOCKS = 4;
/** Past this order, products of the p by p matrices cost more than stepping does. */
export const MAX_BLOCKED_ORDER = 64;
/** Up to this order a step has an op for each term; past it, a few ops on all terms at once. */
const MAX_UNROLLED_ORDER = 4;
/** Past this order only the latest `NEAR` lags are stepped, and the others go a block at a time. */
const MAX_STEPPED_ORDER = 1024;
const NEAR = 32;

/** `x` backwards along axis 1. */
function reversed(x: Sym): Sym {
  return x.slice(1, undefined, undefined, -1);
}

/**
 * The recurrence a step at a time, each value passing through `finish` before it is used. The
 * values have the dtype of `initial`. Each step costs microseconds however few the rows are.
 */
export function steppedRecurrence(
  input: Sym,
  coefficients: Sym,
  initial: Sym,
  finish: (sum: Sym) => Sym = (sum) => sum,
): Sym {
  const { shape } = input;
  const order = coefficients.shape[1];
  if (sizeOf(shape) === 0) return input.cast(initial.dtype);
  if (order > MAX_STEPPED_ORDER) return highOrder(input, coefficients, initial, finish);
  const weights = toSteps(reversed(coefficients), shape);
  const start = toSteps(initial.broadcastTo(initial.shape.with(1, order)), shape);
  const unrolled = order <= MAX_UNROLLED_ORDER;
  const pieces = (x: Sym): Sym[] =>
    unrolled ? Array.from({ length: order }, (_, i) => x.select(0, i)) : [x];
  const factors = pieces(weights);
  const { outputs: [values] } = scan(pieces(start), [toSteps(input, shape)], (past, [next]) => {
    const terms = past.map((y, i) => y.mul(factors[i]));
    const sum = unrolled ? terms.reduce((a, b) => a.add(b)) : terms[0].sum(0).squeeze(0);
    const y = finish(sum.add(next)).cast(initial.dtype);
    const state = unrolled
      ? [...past.slice(1), y]
      : [concat([past[0].slice(0, 1), y.unsqueeze(0)], 0)];
    return { state, outputs: [y] };
  });
  return fromSteps(values, shape);
}

/**
 * `[lines, NEAR]`: what `past` adds to each of the next steps. `past` is `[lines, blocks, NEAR]`,
 * and `weights` holds for each of its blocks those of the block before and its own.
 */
function farSums(past: Sym, weights: Sym): Sym {
  const [lines] = past.shape;
  const products = matmul(past.moveAxis(1, 2), weights).reshape([lines, -1]);
  // A step's terms lie on one diagonal, which rows that are longer by one turn into a column.
  const skewed = padded(products, 1, NEAR * (2 * NEAR + 1)).reshape([lines, NEAR, -1]);
  return reversed(skewed.sum(1).squeeze(1).slice(1, 1, NEAR + 1));
}

/** `steppedRecurrence`, with nearly all of its multiplications in matrix products. */
function highOrder(input: Sym, coefficients: Sym, initial: Sym, finish: (sum: Sym) => Sym): Sym {
  const { shape } = input;
  const [, steps] = shape;
  const lines = sizeOf(shape) / steps;
  const order = coefficients.shape[1];
  const dtype = isFloat(initial.dtype) ? commonType([coefficients, initial]) : "float64";
  const room = Math.ceil(order / NEAR) * NEAR;
  const allLines = (x: Sym): Sym => toLines(x, shape).broadcastTo([lines, x.shape[1]]);
  const inBlocks = (x: Sym): Sym => x.reshape([lines, -1, NEAR]);

  const lags = allLines(coefficients);
  const oldestFirst = inBlocks(reversed(padded(lags.cast(dtype), 1, room + NEAR)));
  const weights = concat([oldestFirst.slice(1, 0, -1), oldestFirst.slice(1, 1)], 2);
  const newestFirst = reversed(allLines(initial.broadcastTo(initial.shape.with(1, order))));
  const start = inBlocks(reversed(padded(newestFirst, 1, room)));
  const blocks = inBlocks(padded(allLines(input), 1, Math.ceil(steps / NEAR) * NEAR));
  const { outputs: [values] } = scan([start], [blocks.moveAxis(1, 0)], ([past], [next]) => {
    const known = farSums(past.cast(dtype), weights).add(next);
    const nothing = full([1, 1], 0, initial.dtype);
    const block = steppedRecurrence(known, lags.slice(1, 0, NEAR), nothing, finish);
    return { state: [concat([past.slice(1, 1), block.unsqueeze(1)], 1)], outputs: [block] };
  });
  const joined = values.moveAxis(0, 1).reshape([lines, -1]).slice(1, 0, steps);
  return joined.reshape([...shape.toSpliced(1, 1), steps]).moveAxis(-1, 1);
}

/**
 * `[lines, p, p + width]`: row i is a state whose value i alone is 1, then the `width` values that
 * follow from it. Any p adjacent columns are the matrix that moves a state there.
 */
function freeResponses(lags: Sym, width: number): Sym {
  const [lines, order] = lags.shape;
  if (order === 1) return lags.pow(iota(1 + width, 1).cast("float64")).unsqueeze(1);
  const first = reversed(lags).unsqueeze(2);
  const units = iota(order, 1, 3).eq(iota(order, 2, 3)).broadcastTo([lines, order, order]);
  let known = first;
  let responses = concat([units, first], 2);
  while (known.shape[2] < width) {
    const next = matmul(responses.slice(2, -order), known);
    responses = concat([responses, next], 2);
    known = responses.slice(2, order);
  }
  return responses.slice(2, 0, order + width);
}

/** `[lines, width, width]` whose row i is `impulse` delayed by i steps. */
function delays(impulse: Sym): Sym {
  const [, width] = impulse.shape;
  const lag = iota(width, 1).sub(iota(width, 0, 2));
  // A negative lag takes the 0 that is put after the impulse.
  const places = lag.lt(0).where(width, lag);
  return padded(impulse, 1, width + 1).take(places, 1);
}

/** The last `order` values of each block. A slice is slow to copy runs of a single value. */
function blockEnds(x: Sym, order: number): Sym {
  if (order > 1) return x.slice(2, -order);
  const [lines, blocks, width] = x.shape;
  const places = iota(blocks, 0, 2).mul(width).add(width - 1);
  return x.reshape([lines, -1]).take(places, 1);
}

/** Every block from a state of 0, as one matrix product, plus what its true state adds. */
function blocked(input: Sym, lags: Sym, initial: Sym, width: number): Sym {
  const { dtype, shape: [lines, steps] } = input;
  const order = lags.shape[1];
  const blocks = Math.ceil(steps / width);
  const responses = freeResponses(lags, width);
  const impulse = responses.select(1, order - 1).slice(1, order - 1, -1).cast(dtype);
  const cut = padded(input, 1, blocks * width).reshape([lines, blocks, width]);
  const forced = matmul(cut, delays(impulse));
  const gains = blockEnds(forced, order).cast("float64");
  const starts = blockStarts(gains, responses.slice(2, -order), initial);
  const free = matmul(starts.cast(dtype), responses.slice(2, order).cast(dtype));
  return forced.add(free).reshape([lines, -1]).slice(1, 0, steps);
}

/**
 * The recurrence as floats, parallel in time, so that long rows cost no more than short ones. States
 * cross blocks in float64, and coefficients that are numbers or float64 keep that precision, which
 * roots near 1 need. Everything must stay finite: a NaN or an infinity spoils the whole row.
 */
export function linearRecurrence(
  input: Sym,
  coefficients: Sym | readonly number[],
  initial: Sym = full([1, 1], 0),
): Sym {
  const lags = "dtype" in coefficients
    ? coefficients
    : constant(fromValues(coefficients, "float64", [1, coefficients.length]));
  const x = input.float();
  const { shape } = x;
  const [, steps] = shape;
  const order = lags.shape[1];
  if (order === 0 || sizeOf(shape) === 0) return x;
  const lines = toLines(lags.cast("float64"), shape);
  const isShared = lines.shape[0] === 1;
  // A line with weights of its own has a matrix to build as well.
  const isShort = isShared ? order === 1 && steps <= MAX_SHORT_STEPS : order <= 2;
  const block = isShort ? SHORT_BLOCK : BLOCK;
  const width = Math.max(2 * order, Math.min(block, steps));
  const tooFewBlocks = !isShared && steps < MIN_BLOCKS * width;
  if (order > MAX_BLOCKED_ORDER || tooFewBlocks) {
    return steppedRecurrence(x, lags.cast(x.dtype), initial.cast(x.dtype));
  }
  const start = toLines(initial.cast("float64").broadcastTo(initial.shape.with(1, order)), shape);
  const all = toLines(x, shape).broadcastTo([sizeOf(shape) / steps, steps]);
  const values = blocked(all, lines, start, width);
  return values.reshape([...shape.toSpliced(1, 1), steps]).moveAxis(-1, 1);
}
