/** Gives a file's series by their numbers, and copies them into the tensors of a tile. */
import { pause } from "../../engine/steps.ts";
import type { Series, SeriesFile } from "../../formats/series/mod.ts";
import type { DType } from "../../tensor/dtype.ts";
import { sizeOf, type Tensor } from "../../tensor/tensor.ts";

export class Shelf {
  #stream?: AsyncGenerator<Series>;
  /** The number of the series that the stream gives next. */
  #next = 0;
  readonly #held = new Map<number, Series>();

  /** Unless it `keeps` them all, it holds only the last, and reads the file again to go back. */
  constructor(
    private readonly file: SeriesFile,
    private readonly dtype: DType,
    private readonly keeps: boolean,
  ) {}

  async at(number: number): Promise<Series> {
    if (!this.#held.has(number) && number < this.#next) await this.close();
    while (!this.#held.has(number)) {
      this.#stream ??= this.file.series(this.dtype);
      const { value } = await this.#stream.next();
      if (!this.keeps) this.#held.clear();
      this.#held.set(this.#next, value);
      this.#next += 1;
      await pause();
    }
    return this.#held.get(number)!;
  }

  async close(): Promise<void> {
    await this.#stream?.return(undefined);
    this.#stream = undefined;
    this.#next = 0;
  }
}

/** Fills `row` of `tile` with `from`'s first axis from `start` on. What is left over is missing. */
export function copyInto(tile: Tensor, row: number, from: Tensor, start = 0): void {
  const size = sizeOf(tile.shape.slice(1));
  const first = start * sizeOf(from.shape.slice(1));
  const data = from.data.subarray(first, first + size);
  tile.data.set(data as never, row * size);
  if (from.mask) tile.mask?.set(from.mask.subarray(first, first + size), row * size);
  tile.mask?.fill(1, row * size + data.length, (row + 1) * size);
}
