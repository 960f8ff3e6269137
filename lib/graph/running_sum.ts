/** Running sums for CUDA, whose `CumSum` adds up all that comes before each value anew. */
import type { DType } from "../tensor/dtype.ts";
import { fromValues, sizeOf } from "../tensor/tensor.ts";
import type { Emitter, Value } from "./emitter.ts";

const BLOCK = 64;
/** Up to this length, the extra passes would cost more than they save. */
const LONGEST_PLAIN = 4 * BLOCK;

/** The running sum of `value` along `axis`, as sums within blocks plus those of earlier blocks. */
export function sumInBlocks(out: Emitter, value: Value, dtype: DType, axis: number): Value {
  const plain = (x: Value, along: number): Value =>
    out.emit("CumSum", [x, out.constant(fromValues([along], "int64", []))], x.shape);
  const length = value.shape[axis];
  if (length <= LONGEST_PLAIN) return plain(value, axis);

  const outer = sizeOf(value.shape.slice(0, axis));
  const inner = sizeOf(value.shape.slice(axis + 1));
  const blocks = Math.ceil(length / BLOCK);
  const joined = (a: Value, b: Value): Value =>
    out.emit("Concat", [a, b], [outer, a.shape[1] + b.shape[1], inner], { axis: 1 });

  // What fills the last block reaches no sum that is kept, so any values will do.
  const lines = out.reshape(value, [outer, length, inner]);
  const padding = blocks * BLOCK - length;
  const padded = padding ? joined(lines, out.head(lines, 1, padding)) : lines;
  const within = plain(out.reshape(padded, [outer * blocks, BLOCK, inner]), 1);

  const perBlock = [outer * blocks, 1, inner];
  const lastStep = [BLOCK - 1, BLOCK, 1].map((bound) => out.integers([bound]));
  const totals = out.reshape(
    out.emit("Slice", [within, ...lastStep], perBlock),
    [outer, blocks, inner],
  );
  const zero = out.constant(fromValues([0], dtype, []));
  const zeros = out.emit("Expand", [zero, out.integers([outer, 1, inner])], [outer, 1, inner]);
  const earlier = sumInBlocks(out, joined(zeros, out.head(totals, 1, blocks - 1)), dtype, 1);

  const sums = out.emit("Add", [within, out.reshape(earlier, perBlock)], within.shape);
  return out.head(out.reshape(sums, padded.shape), 1, length);
}
