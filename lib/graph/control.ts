/**
 * Recurrences. A body is traced once and may use any tensor from outside; whatever in it does not
 * depend on its arguments is computed once, before it. Each pass costs some microseconds however
 * small the tensors are, so the engine gives such graphs more rows a tile.
 */
import { type Node, picks, type Type } from "./node.ts";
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

/**
 * Runs `step` for each slice of `inputs` along their first axis, carrying `state`. Gives the last
 * state, and each of the steps' outputs stacked along a new first axis.
 */
export function scan(
  state: readonly Sym[],
  inputs: readonly Sym[],
  step: (state: Sym[], inputs: Sym[]) => { state: readonly Sym[]; outputs: readonly Sym[] },
): { state: Sym[]; outputs: Sym[] } {
  const carried = state.map(parameter);
  const slices = inputs.map(({ dtype, shape }) => parameter({ dtype, shape: shape.slice(1) }));
  const next = step(carried, slices);
  const body = {
    parameters: nodes([...carried, ...slices]),
    results: nodes([...conform(next.state, state), ...next.outputs]),
  };
  const operation = {
    op: "Scan",
    inputs: nodes([...state, ...inputs]),
    attributes: { num_scan_inputs: inputs.length },
    body,
  };
  const [steps] = inputs[0].shape;
  const stacked = next.outputs.map(({ dtype, shape }) => ({ dtype, shape: [steps, ...shape] }));
  const results = picks(operation, [...state, ...stacked]).map((node) => new Sym(node));
  return { state: results.slice(0, state.length), outputs: results.slice(state.length) };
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
