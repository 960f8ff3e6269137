/**
 * batchtensor's functions, with torch's results. Axis 0 is the batch and axis 1 the sequence. Each
 * takes a tensor, or lists, records and maps of tensors, and answers in the same structure.
 */
import { BATCH, SEQ } from "../ops/torch.ts";
import { cumprod, cumsum } from "../ops/totals.ts";
import * as along from "./along.ts";
import type { Cut, Each, Join, Reducer, Shuffler, Slicer, Sorter, WithIndices } from "./along.ts";
import type { Index } from "./values.ts";

/** The greatest value. */
export const amaxAlongBatch: Reducer = along.reducer("amax", BATCH);
export const amaxAlongSeq: Reducer = along.reducer("amax", SEQ);

/** The least value. */
export const aminAlongBatch: Reducer = along.reducer("amin", BATCH);
export const aminAlongSeq: Reducer = along.reducer("amin", SEQ);

/** The place of the first greatest value. */
export const argmaxAlongBatch: Reducer = along.reducer("argmax", BATCH);
export const argmaxAlongSeq: Reducer = along.reducer("argmax", SEQ);

/** The place of the first least value. */
export const argminAlongBatch: Reducer = along.reducer("argmin", BATCH);
export const argminAlongSeq: Reducer = along.reducer("argmin", SEQ);

/** The greatest value, and its place. */
export const maxAlongBatch: Reducer<WithIndices> = along.picker("max", BATCH);
export const maxAlongSeq: Reducer<WithIndices> = along.picker("max", SEQ);

/** The least value, and its place. */
export const minAlongBatch: Reducer<WithIndices> = along.picker("min", BATCH);
export const minAlongSeq: Reducer<WithIndices> = along.picker("min", SEQ);

/** The lower median, and its place. */
export const medianAlongBatch: Reducer<WithIndices> = along.picker("median", BATCH);
export const medianAlongSeq: Reducer<WithIndices> = along.picker("median", SEQ);

/** The mean. Integers give float32. */
export const meanAlongBatch: Reducer = along.reducer("mean", BATCH);
export const meanAlongSeq: Reducer = along.reducer("mean", SEQ);

/** The product. Integers give int64. */
export const prodAlongBatch: Reducer = along.reducer("prod", BATCH);
export const prodAlongSeq: Reducer = along.reducer("prod", SEQ);

/** The sum. Integers give int64. */
export const sumAlongBatch: Reducer = along.reducer("sum", BATCH);
export const sumAlongSeq: Reducer = along.reducer("sum", SEQ);

/** The running product. */
export const cumprodAlongBatch: Each<[]> = along.accumulator("cumprod", cumprod, BATCH);
export const cumprodAlongSeq: Each<[]> = along.accumulator("cumprod", cumprod, SEQ);

/** The running sum. */
export const cumsumAlongBatch: Each<[]> = along.accumulator("cumsum", cumsum, BATCH);
export const cumsumAlongSeq: Each<[]> = along.accumulator("cumsum", cumsum, SEQ);

/** A stable sort, in which NaN is the greatest value. */
export const sortAlongBatch: Sorter<WithIndices> = along.sorter(BATCH);
export const sortAlongSeq: Sorter<WithIndices> = along.sorter(SEQ);

/** The places that put the values in order. */
export const argsortAlongBatch: Sorter = along.argsorter(BATCH);
export const argsortAlongSeq: Sorter = along.argsorter(SEQ);

/** Python's `[start:stop:step]`. */
export const sliceAlongBatch: Slicer = along.slicer(BATCH);
export const sliceAlongSeq: Slicer = along.slicer(SEQ);

/** The slice at `index`, without that axis. */
export const selectAlongBatch: Each<[index: number]> = along.selector(BATCH);
export const selectAlongSeq: Each<[index: number]> = along.selector(SEQ);

/** The places `index`. Along the sequence it may hold a list for each row. */
export const indexSelectAlongBatch: Each<[index: Index]> = along.indexer(BATCH);
export const indexSelectAlongSeq: Each<[index: Index]> = along.indexer(SEQ);

/** Place `i` gets what was at `permutation[i]`. */
export const permuteAlongBatch: Each<[permutation: Index]> = along.permuter(BATCH);
export const permuteAlongSeq: Each<[permutation: Index]> = along.permuter(SEQ);

/** One random order for all the tensors. */
export const shuffleAlongBatch: Shuffler = along.shuffler(BATCH);
export const shuffleAlongSeq: Shuffler = along.shuffler(SEQ);

/** Up to that many parts, of one size but for the last. */
export const chunkAlongBatch: Cut<number> = along.chunker(BATCH);
export const chunkAlongSeq: Cut<number> = along.chunker(SEQ);

/** Parts of one size but for the last, or of the listed sizes. */
export const splitAlongBatch: Cut<number | readonly number[]> = along.splitter(BATCH);
export const splitAlongSeq: Cut<number | readonly number[]> = along.splitter(SEQ);

/** Joins tensors, or nests that have the same keys. */
export const catAlongBatch: Join = along.joiner(BATCH);
export const catAlongSeq: Join = along.joiner(SEQ);

/** The whole sequence, `repeats` times over. */
export const repeatAlongSeq: Each<[repeats: number]> = along.repeater();
