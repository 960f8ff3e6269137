/**
 * Recurrences. A body is traced once and may use any tensor from outside; whatever in it does not
 * depend on its arguments is computed once, before it. Each pass costs some microseconds however
 * small the tensors are, so the engine gives such graphs more rows a tile.
 */
import type { Shape } from "../tensor/tensor.ts";
import { type Node, picks, type Type } from "./node.ts";
import { squeezed } from "./squeeze.ts";
import { lift, Sym } from "./sym.ts";

function parameter({ dtype, shape }: Type): Sym {
  return new Sym({ op: "Parameter", inputs: [], dtype, shape });
}

function nodes(tensors: readonly Sym[]): Node[] {
  return tensors.map((x) => x.filled().node);
}

/** The next state, in the dtypes and shapes of the last. */
function conform(next: readonly Sym[], last: readonly Sym[]): Sym[] {
  return last.map((x, i) => next[i].cast(x.dtype).broadcastTo(x.shape));
}

/** What a pass of a scan hands on, and what it gives. */
interface Pass {
  readonly state: readonly Sym[];
  readonly outputs: readonly Sym[];
}

/**
 * Runs `step` for each slice of `inputs` along their first axis, carrying `state`. Gives the last
 * state, and each of the steps' outputs stacked along a new first axis. `sliceOf` makes one more
 * input of a tensor from outside, and gives its slice.
 */
export function scan(
  state: readonly Sym[],
  inputs: readonly Sym[],
  step: (state: Sym[], inputs: Sym[], sliceOf: (input: Sym) => Sym) => Pass,
): { state: Sym[]; outputs: Sym[] } {
  const [steps] = inputs[0].shape;
  const operands: Sym[] = [];
  const parameters: Sym[] = [];
  // Most ops are lowered without axes of 1, so a body is spared reshapes if it gets none.
  const received = (operand: Sym, shape: Shape): Sym => {
    const value = parameter({ dtype: operand.dtype, shape: squeezed(shape) });
    operands.push(operand);
    parameters.push(value);
    return value.reshape(shape);
  };
  const sliceOf = (input: Sym): Sym => {
    const shape = input.shape.slice(1);
    return received(input.reshape([steps, ...squeezed(shape)]), shape);
  };
  const carried = state.map((x) => received(x.reshape(squeezed(x.shape)), x.shape));
  const next = step(carried, inputs.map(sliceOf), sliceOf);
  const kept = conform(next.state, state).map((x) => x.reshape(squeezed(x.shape)));
  const given = next.outputs.map((x) => x.reshape(squeezed(x.shape)));
  const operation = {
    op: "Scan",
    inputs: nodes(operands),
    attributes: { num_scan_inputs: operands.length - state.length },
    body: { parameters: nodes(parameters), results: nodes([...kept, ...given]) },
  };
  const stacked = given.map(({ dtype, shape }) => ({ dtype, shape: [steps, ...shape] }));
  const results = picks(operation, [...kept, ...stacked]).map((node) => new Sym(node));
  return {
    state: state.map(({ shape }, i) => results[i].reshape(shape)),
    outputs: next.outputs.map(({ shape }, i) =>
      results[state.length + i].reshape([steps, ...shape])
    ),
  };
}

/**
 * Runs `step` `limit` times, which may be none, or until the single bool `again` is false.
 * A row's result must not depend on the passes that only other rows of the tile needed.
 */
export function loop(
  limit: number | Sym,
  state: readonly Sym[],
  step: (state: Sym[], pass: Sym) => { state: readonly Sym[]; again?: Sym },
): Sym[] {
  const pass = parameter({ dtype: "int64", shape: [] });
  const going = parameter({ dtype: "bool", shape: [] });
  const carried = state.map(parameter);
  const next = step(carried, pass);
  const again = next.again?.cast("bool").reshape([]) ?? going;
  const body = {
    parameters: nodes([pass, going, ...carried]),
    results: nodes([again, ...conform(next.state, state)]),
  };
  const inputs = nodes([lift(limit, "int64"), lift(true, "bool"), ...state]);
  return picks({ op: "Loop", inputs, body }, state).map((node) => new Sym(node));
}
