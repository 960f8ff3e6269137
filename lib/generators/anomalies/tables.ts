/** Tensors with a column, along their second axis, for each anomaly of a row. */
import { broadcastShapes, concat, constant, full, knownValue, type Sym } from "../../graph/mod.ts";
import { JoinedStream, type Stream } from "../../random/stream.ts";
import type { DType } from "../../tensor/dtype.ts";
import { fromValues, sizeOf } from "../../tensor/tensor.ts";
import type { Group } from "./entries.ts";

/** `[rows, anomalies, ...]` from a tensor for each group, whose first axis is its rows or 1. */
export function tabulate(groups: readonly Group[], of: (group: Group, i: number) => Sym): Sym {
  const parts = groups.map((group, i) => {
    const x = of(group, i);
    const columns = x.shape[0] === 1 ? 1 : group.size;
    return x.reshape([-1, columns, ...x.shape.slice(1)]);
  });
  const numbers = parts.map((x) => sizeOf(x.shape) === 1 ? knownValue(x) : undefined);
  if (numbers.every((x) => x !== undefined)) {
    // One constant, as ONNX Runtime is slow to load the joining of thousands.
    const values = groups.flatMap(({ size }, i) => Array<number>(size).fill(numbers[i]));
    return constant(fromValues(values, parts[0].dtype, parts[0].shape.with(1, values.length)));
  }
  const shape = broadcastShapes(parts.map((x) => x.shape.with(1, 1)));
  return concat(parts.map((x, i) => x.broadcastTo(shape.with(1, groups[i].size))), 1);
}

/** `[1, anomalies]`: the steps over which each fades in. */
export function rampsOf(groups: readonly Group[], dtype: DType): Sym {
  return tabulate(groups, ({ entry }) => full([1], entry.ramp, dtype));
}

/** The column of `table` at `index`, which is one number or one a row, without that axis. */
export function columnOf(table: Sym, index: Sym): Sym {
  return table.takeAlong(index.reshape([-1]).toRank(table.rank), 1).squeeze(1);
}

/** int64 `[1, n]`. */
export function listed(values: readonly number[]): Sym {
  return constant(fromValues(values, "int64", [1, values.length]));
}

/** The columns of the anomalies of `groups`. */
export function columnsOf(groups: readonly Group[]): number[] {
  return groups.flatMap(({ column, size }) => Array.from({ length: size }, (_, i) => column + i));
}

/** `[rows, anomalies, ...]`: `draw`, from the stream of each group. */
export function drawn(
  groups: readonly Group[],
  streamOf: (group: Group) => Stream,
  draw: (stream: Stream) => Sym,
): Sym {
  const rows = groups[0].at.rows / groups[0].size;
  const values = draw(new JoinedStream(groups.map(streamOf), rows));
  return values.reshape([rows, -1, ...values.shape.slice(1)]);
}
