/** Linear recurrences whose weights change from step to step. */
import { concat, full, iota, knownValue, scan, type Sym } from "../graph/mod.ts";
import { cutUp, joinedUp } from "./lines.ts";

/** The steps of a block. All blocks are stepped through together, and so are blocks of blocks. */
const BLOCK = { short: 8, long: 16 };
/** From this many steps, blocks are long. */
const LONG = 256;

/**
 * x[t + 1][i] = Σ weights[i][j][t] * x[t][j] + input[i][t], for a state x of a few values. Each
 * tensor is `[lines, steps]` of one dtype, and costs little if it is only broadcast along the steps.
 */
export interface VaryingSystem {
  readonly weights: readonly (readonly Sym[])[];
  readonly input?: readonly Sym[];
}

type Step = (now: VaryingSystem, state: Sym[]) => { state: Sym[]; outputs: Sym[] };

/** The system at one step. */
function sliced({ weights, input }: VaryingSystem, now: (x: Sym) => Sym): VaryingSystem {
  return { weights: weights.map((row) => row.map(now)), input: input?.map(now) };
}

function moved({ weights, input }: VaryingSystem, state: readonly Sym[]): Sym[] {
  return weights.map((row, i) => {
    const terms = row.map((weight, j) =>
      knownValue(weight) === 1 ? state[j] : state[j].mul(weight)
    );
    return terms.concat(input?.[i] ?? []).reduce((sum, term) => sum.add(term));
  });
}

/** The first `shown` values of the state at each step, from `first`, whose are `[lines, 1]`. */
export function varyingStates(
  system: VaryingSystem,
  first: readonly Sym[],
  shown: number,
): Sym[] {
  const { dtype, shape: [lines, steps] } = system.weights[0][0];
  const size = first.length;
  const usual = steps < LONG ? BLOCK.short : BLOCK.long;
  const width = steps < 2 * usual ? steps : usual;
  const blocks = Math.ceil(steps / width);
  const all = lines * blocks;

  /** Steps through all blocks at once. */
  const run = (start: readonly Sym[], step: Step): { state: Sym[]; outputs: Sym[] } =>
    scan(start, [iota(width)], (state, _, sliceOf) => {
      const now = (x: Sym): Sym => {
        const isSteady = x.compact().shape[1] === 1;
        if (isSteady) return x.slice(1, 0, 1).broadcastTo([lines, blocks]).reshape([all]);
        return sliceOf(cutUp(x, 1, width).reshape([all, width]).moveAxis(0, 1));
      };
      return step(sliced(system, now), state);
    });

  let starts = first;
  if (blocks > 1) {
    // What a block does to its start is a system too, which says where each block starts.
    const units = first.map((_, i) => iota(size, 0, 2).eq(i).cast(dtype).broadcastTo([size, all]));
    const rest = system.input?.map(() => full([all], 0, dtype)) ?? [];
    const { state } = run([...units, ...rest], (now, state) => {
      const products = moved({ weights: now.weights }, state);
      const sums = now.input ? moved(now, state.slice(size)) : [];
      return { state: [...products, ...sums], outputs: [] };
    });
    const byBlock = (x: Sym): Sym => x.reshape([lines, blocks]);
    const weights = first.map((_, i) => first.map((_, j) => byBlock(state[i].select(0, j))));
    const input = system.input && state.slice(size).map(byBlock);
    starts = varyingStates({ weights, input }, first, size);
  }
  const { outputs } = run(
    starts.map((x) => x.reshape([all])),
    (now, state) => ({ state: moved(now, state), outputs: state.slice(0, shown) }),
  );
  return outputs.map((x) => joinedUp(x.moveAxis(0, 1).reshape([lines, blocks, width]), 1, steps));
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
  if (weights.length === 1) {
    return varyingStates({ weights: [weights], input: [input] }, [first], 1)[0];
  }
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
