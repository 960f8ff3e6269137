/** The run key `shard`: one of N nearly equal runs of rows. */
import * as z from "zod";

export interface Shard {
  readonly index: number;
  readonly count: number;
}

export function shardSchema(): z.ZodType<Shard> {
  const expected = "expected I/N with I from 0 to N-1, such as 0/4";
  return z.string(expected).refine((given) => {
    const [, index, count] = /^(\d{1,15})\/(\d{1,15})$/.exec(given) ?? [];
    return Number(index) < Number(count);
  }, expected).transform((given) => {
    const [index, count] = given.split("/").map(Number);
    return { index, count };
  });
}

/** The rows of `shard` in a run of `total` rows: from `first` up to `end`. */
export function shardRange({ index, count }: Shard, total: number): { first: number; end: number } {
  // The product can pass 2^53.
  const boundary = (i: number): number => Number(BigInt(total) * BigInt(i) / BigInt(count));
  return { first: boundary(index), end: boundary(index + 1) };
}
