/**
 * batchtensor's functions, with torch's results. Axis 0 is the batch and axis 1 the sequence. Each
 * takes a tensor, or lists, records and maps of tensors, and answers in the same structure.
 */
import { BATCH, SEQ } from "../ops/torch.ts";
import { cumprod, cumsum } from "../ops/totals.ts";
import * as along from "./along.ts";
import type { Cut, Each, Join, Reducer, Shuffler, Slicer, Sorter, WithIndices } from "./along.ts";
import type { Index } from "./values.ts";

export type {
  Cut,
  Each,
  Join,
  ReduceOptions,
  Reducer,
  Shuffler,
  Slicer,
  Sorter,
  SortOptions,
  WithIndices,
} from "./along.ts";
export type { Mapped } from "./tree.ts";
export type { Index } from "./values.ts";

/** Along the batch: the greatest value. */
export const amaxAlongBatch: Reducer = along.reducer("amax", BATCH);
/** Along the sequence: the greatest value. */
export const amaxAlongSeq: Reducer = along.reducer("amax", SEQ);

/** Along the batch: the least value. */
export const aminAlongBatch: Reducer = along.reducer("amin", BATCH);
/** Along the sequence: the least value. */
export const aminAlongSeq: Reducer = along.reducer("amin", SEQ);

/** Along the batch: the place of the first greatest value. */
export const argmaxAlongBatch: Reducer = along.reducer("argmax", BATCH);
/** Along the sequence: the place of the first greatest value. */
export const argmaxAlongSeq: Reducer = along.reducer("argmax", SEQ);

/** Along the batch: the place of the first least value. */
export const argminAlongBatch: Reducer = along.reducer("argmin", BATCH);
/** Along the sequence: the place of the first least value. */
export const argminAlongSeq: Reducer = along.reducer("argmin", SEQ);

/** Along the batch: the greatest value, and its place. */
export const maxAlongBatch: Reducer<WithIndices> = along.picker("max", BATCH);
/** Along the sequence: the greatest value, and its place. */
export const maxAlongSeq: Reducer<WithIndices> = along.picker("max", SEQ);

/** Along the batch: the least value, and its place. */
export const minAlongBatch: Reducer<WithIndices> = along.picker("min", BATCH);
/** Along the sequence: the least value, and its place. */
export const minAlongSeq: Reducer<WithIndices> = along.picker("min", SEQ);

/** Along the batch: the lower median, and its place. */
export const medianAlongBatch: Reducer<WithIndices> = along.picker("median", BATCH);
/** Along the sequence: the lower median, and its place. */
export const medianAlongSeq: Reducer<WithIndices> = along.picker("median", SEQ);

/** Along the batch: the mean. Integers give float32. */
export const meanAlongBatch: Reducer = along.reducer("mean", BATCH);
/** Along the sequence: the mean. Integers give float32. */
export const meanAlongSeq: Reducer = along.reducer("mean", SEQ);

/** Along the batch: the product. Integers give int64. */
export const prodAlongBatch: Reducer = along.reducer("prod", BATCH);
/** Along the sequence: the product. Integers give int64. */
export const prodAlongSeq: Reducer = along.reducer("prod", SEQ);

/** Along the batch: the sum. Integers give int64. */
export const sumAlongBatch: Reducer = along.reducer("sum", BATCH);
/** Along the sequence: the sum. Integers give int64. */
export const sumAlongSeq: Reducer = along.reducer("sum", SEQ);

/** Along the batch: the running product. */
export const cumprodAlongBatch: Each<[]> = along.accumulator("cumprod", cumprod, BATCH);
/** Along the sequence: the running product. */
export const cumprodAlongSeq: Each<[]> = along.accumulator("cumprod", cumprod, SEQ);

/** Along the batch: the running sum. */
export const cumsumAlongBatch: Each<[]> = along.accumulator("cumsum", cumsum, BATCH);
/** Along the sequence: the running sum. */
export const cumsumAlongSeq: Each<[]> = along.accumulator("cumsum", cumsum, SEQ);

/** Along the batch: a stable sort, in which NaN is the greatest value. */
export const sortAlongBatch: Sorter<WithIndices> = along.sorter(BATCH);
/** Along the sequence: a stable sort, in which NaN is the greatest value. */
export const sortAlongSeq: Sorter<WithIndices> = along.sorter(SEQ);

/** Along the batch: the places that put the values in order. */
export const argsortAlongBatch: Sorter = along.argsorter(BATCH);
/** Along the sequence: the places that put the values in order. */
export const argsortAlongSeq: Sorter = along.argsorter(SEQ);

/** Along the batch: Python's `[start:stop:step]`. */
export const sliceAlongBatch: Slicer = along.slicer(BATCH);
/** Along the sequence: Python's `[start:stop:step]`. */
export const sliceAlongSeq: Slicer = along.slicer(SEQ);

/** Along the batch: the slice at `index`, without that axis. */
export const selectAlongBatch: Each<[index: number]> = along.selector(BATCH);
/** Along the sequence: the slice at `index`, without that axis. */
export const selectAlongSeq: Each<[index: number]> = along.selector(SEQ);

/** The rows at `index`, in that order. */
export const indexSelectAlongBatch: Each<[index: Index]> = along.indexer(BATCH);
/** The steps at `index`, which may hold a list for each row. */
export const indexSelectAlongSeq: Each<[index: Index]> = along.indexer(SEQ);

/** Along the batch: place `i` gets what was at `permutation[i]`. */
export const permuteAlongBatch: Each<[permutation: Index]> = along.permuter(BATCH);
/** Along the sequence: place `i` gets what was at `permutation[i]`. */
export const permuteAlongSeq: Each<[permutation: Index]> = along.permuter(SEQ);

/** Along the batch: one random order for all the tensors. */
export const shuffleAlongBatch: Shuffler = along.shuffler(BATCH);
/** Along the sequence: one random order for all the tensors. */
export const shuffleAlongSeq: Shuffler = along.shuffler(SEQ);

/** Along the batch: up to that many parts, of one size but for the last. */
export const chunkAlongBatch: Cut<number> = along.chunker(BATCH);
/** Along the sequence: up to that many parts, of one size but for the last. */
export const chunkAlongSeq: Cut<number> = along.chunker(SEQ);

/** Along the batch: parts of one size but for the last, or of the listed sizes. */
export const splitAlongBatch: Cut<number | readonly number[]> = along.splitter(BATCH);
/** Along the sequence: parts of one size but for the last, or of the listed sizes. */
export const splitAlongSeq: Cut<number | readonly number[]> = along.splitter(SEQ);

/** Along the batch: joins tensors, or nests that have the same keys. */
export const catAlongBatch: Join = along.joiner(BATCH);
/** Along the sequence: joins tensors, or nests that have the same keys. */
export const catAlongSeq: Join = along.joiner(SEQ);

/** The whole sequence, `repeats` times over. */
export const repeatAlongSeq: Each<[repeats: number]> = along.repeater();
