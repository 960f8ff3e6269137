/** Joining tensors, and cutting a stream of them anew. */
import { allocate, bytesOf } from "./dtype.ts";
import { sizeOf, sliceRows, type Tensor } from "./tensor.ts";

/** The rows of `parts`, of which there is at least one, in order. */
export function concatRows(parts: readonly Tensor[]): Tensor {
  if (parts.length === 1) return parts[0];
  const rows = parts.reduce((sum, part) => sum + part.shape[0], 0);
  const { dtype } = parts[0];
  const shape = [rows, ...parts[0].shape.slice(1)];
  const data = allocate(dtype, sizeOf(shape));
  const mask = parts.some((part) => part.mask) ? new Uint8Array(data.length) : undefined;
  let at = 0;
  for (const part of parts) {
    bytesOf(data).set(bytesOf(part.data), at * data.BYTES_PER_ELEMENT);
    if (part.mask) mask!.set(part.mask, at);
    at += part.data.length;
  }
  return { dtype, shape, data, mask };
}

/**
 * The rows of `batches`, exactly `rows` at a time but for the last. A batch holds the same rows of
 * several tensors, and must not change once it has been given.
 */
export async function* cutRows(
  batches: AsyncIterable<readonly Tensor[]>,
  rows: number,
): AsyncGenerator<Tensor[]> {
  let held: Tensor[][] = [];
  let count = 0;
  const joined = (): Tensor[] => held[0].map((_, i) => concatRows(held.map((batch) => batch[i])));
  for await (const batch of batches) {
    const length = batch[0]?.shape[0] ?? 0;
    for (let start = 0; start < length;) {
      const stop = Math.min(length, start + rows - count);
      held.push(batch.map((tensor) => sliceRows(tensor, start, stop)));
      count += stop - start;
      start = stop;
      if (count < rows) continue;
      yield joined();
      held = [];
      count = 0;
    }
  }
  if (count) yield joined();
}

/** `cutRows` for a stream of lone tensors. */
export async function* cutTensors(
  tensors: AsyncIterable<Tensor>,
  rows: number,
): AsyncGenerator<Tensor> {
  for await (const [tensor] of cutRows(sideBySide([tensors]), rows)) yield tensor;
}

/** The first item of each source, then the second of each, until all of them have ended. */
export async function* sideBySide<T>(sources: readonly AsyncIterable<T>[]): AsyncGenerator<T[]> {
  const iterators = sources.map((source) => source[Symbol.asyncIterator]());
  try {
    while (true) {
      const items: T[] = [];
      for (const iterator of iterators) {
        const next = await iterator.next();
        if (!next.done) items.push(next.value);
      }
      if (!items.length) return;
      if (items.length < sources.length) throw new RangeError("its parts differ in length");
      yield items;
    }
  } finally {
    for (const iterator of iterators) await iterator.return?.();
  }
}
