/** Linear recurrences whose weights change from step to step. */
import { concat, full, scan, type Sym } from "../graph/mod.ts";
import { cutUp, joinedUp } from "./lines.ts";

/** The steps of a block. All blocks are stepped through together. */
const BLOCK = 16;

/** y[t + 1] = weight[t] * y[t] + input[t], from y[0] = `first`. */
function firstOrder(input: Sym, weight: Sym, first: Sym): Sym {
  const { dtype, shape: [lines, steps] } = weight;
  if (steps === 1) return first;
  const width = Math.min(BLOCK, steps);
  const blocks = Math.ceil(steps / width);
  const byStep = (x: Sym): Sym => cutUp(x, 1, width).reshape([-1, width]).moveAxis(0, 1);
  const level = input.compact();
  const isLevel = level.shape[1] === 1;
  const steady = input.slice(1, 0, 1).broadcastTo([lines, blocks]).reshape([-1]);
  const inputs = isLevel ? [byStep(weight)] : [byStep(weight), byStep(input)];

  // A first run finds what each block does to its start, and so where the next one starts.
  const untouched = [0, 1].map((value) => full([lines * blocks], value, dtype));
  const { state } = scan(untouched, inputs, ([sum, product], [factor, added = steady]) => (
    { state: [sum.mul(factor).add(added), product.mul(factor)], outputs: [] }
  ));
  const [sums, products] = state.map((x) => x.reshape([lines, blocks]));
  const starts = firstOrder(sums, products, first).reshape([-1]);
  const { outputs: [values] } = scan([starts], inputs, ([y], [factor, added = steady]) => (
    { state: [y.mul(factor).add(added)], outputs: [y] }
  ));
  return joinedUp(values.moveAxis(0, 1).reshape([lines, blocks, width]), 1, steps);
}

/**
 * y[t + 1] = input[t] + Σ weights[i][t - i] * y[t - i], so each weight is read at the step of the
 * value that it multiplies. All are `[lines, steps]` of one dtype. `first`, `[lines, 1]`, is y[0], and
 * `pending[i]`, of that shape, is what the steps before it add to y[i + 1].
 */
export function varyingRecurrence(
  input: Sym,
  weights: readonly Sym[],
  first: Sym,
  pending: readonly Sym[],
): Sym {
  if (weights.length === 1) return firstOrder(input, weights[0], first);
  const byStep = (x: Sym): Sym => x.moveAxis(0, 1).unsqueeze(1);
  const start = [first, concat(pending, 1)].map((x) => x.moveAxis(0, 1));
  const inputs = [byStep(input), concat(weights.map(byStep), 1)];
  const nothing = full(start[0].shape, 0, first.dtype);
  const { outputs: [values] } = scan(start, inputs, ([y, owed], [added, factors]) => {
    const sums = factors.mul(y).add(concat([owed, nothing], 0));
    return { state: [sums.slice(0, 0, 1).add(added), sums.slice(0, 1)], outputs: [y] };
  });
  return values.squeeze(1).moveAxis(0, 1);
}
