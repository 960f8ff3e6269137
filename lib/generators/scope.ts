/** The names that a formula can read from around it, wherever its own steps land. */
import { constantValue, moved, RANK, type Value } from "../formula/value.ts";
import { input } from "../graph/build.ts";
import { bounds, iota, type Sym } from "../graph/mod.ts";
import type { Stream } from "../random/stream.ts";
import type { Clock } from "./clock.ts";

export interface Scope {
  /** The names of the fields among them. */
  readonly fields: readonly string[];
  /** The value of `name` at `steps`, which is int64 `[rows, n]` or `[1, n]`. */
  read(name: string, steps: Sym): Value | undefined;
}

/** int64 `[rows]`: the number of each row in the whole run. */
function rowNumbers({ rows, passes, counter: { formerRows } }: Stream): Sym {
  const first = input({ kind: "first_row" }, { dtype: "int64", shape: [] });
  const anew = formerRows ? first.quotient(formerRows).mul(rows) : first;
  return anew.add(iota(rows).quotient(passes)).within(0, Infinity);
}

/** The outermost scope, of rows that have `steps` steps, or `length` of them. */
export function scopeOfRows(stream: Stream, steps: number, length?: Sym): Scope {
  const ofRow = (x: Sym): Value => ({ sym: x.toRank(RANK), steady: true, exact: true });
  return {
    fields: [],
    read(name): Value | undefined {
      if (name === "series") return { ...ofRow(rowNumbers(stream)), grows: true };
      if (name !== "seq_len") return undefined;
      return length ? ofRow(length) : constantValue(BigInt(steps));
    },
  };
}

/** `value` at `steps`. Before its first step and past its last, it is the nearest that it has. */
export function valueAt(value: Value, steps: Sym): Value {
  if (value.steady) return value;
  const [, have] = value.sym.shape;
  const [, count] = steps.shape;
  if (steps.node.op === "Iota" && count === have) return value;
  const [least, most] = bounds(steps);
  const nearest = least < 0 || most >= have ? steps.clamp(0, have - 1) : steps;
  return moved(value, (x) => x.takeAlong(nearest.toRank(x.rank), 1));
}

/** `scope`, for a frame whose steps end up on those that `landing` gives. */
export function landedScope(scope: Scope, landing: Clock): Scope {
  return { ...scope, read: (name, steps) => scope.read(name, landing(steps)) };
}

/** `scope`, which is for `rows` rows, where `passes` rows stand in place of each. */
export function scopeOfPasses(scope: Scope, rows: number, passes: number): Scope {
  const read = (name: string, steps: Sym): Value | undefined => {
    const [, count] = steps.shape;
    const sideBySide = steps.broadcastTo([rows * passes, count]).reshape([rows, passes * count]);
    const value = scope.read(name, sideBySide);
    const each = value?.steady ? 1 : count;
    return value && moved(value, (x) => {
      const features = x.shape.slice(2);
      const all = x.broadcastTo([rows, passes * each, ...features]);
      return all.reshape([rows * passes, each, ...features]);
    });
  };
  return { ...scope, read };
}
