import { InputError } from "../errors.ts";
import { concat, constant, input } from "../graph/build.ts";
import type { Counter } from "../graph/node.ts";
import type { Sym } from "../graph/sym.ts";
import { type Shape, sizeOf } from "../tensor/tensor.ts";
import { type BitsSource, fillBits, type Key, seedKey, splitKey } from "./bits.ts";

export const EACH_ROW: Counter = { every: 1, cycle: 0 };
export const ONCE: Counter = { every: 1, cycle: 1 };

/** Rows that stand in place of one. Those that are `alike` have the same draws. */
interface Passes {
  readonly count: number;
  readonly alike: boolean;
}

/** The most words that are drawn while tracing and stored in the model. */
const MAX_FIXED = 2 ** 27;

/**
 * A source of random bits for the rows of a tile. Drawing does not advance it: the same stream gives
 * the same bits, so `split` it for each independent draw.
 */
export class Stream {
  readonly #key: Key;
  readonly #label: string;
  /** The outermost first. */
  readonly #nesting: readonly Passes[];
  /** The length of the first axis of every draw. */
  readonly rows: number;
  /** @internal Which rows share their draws. */
  readonly counter: Counter;
  /** @internal How many rows in a row are drawn for one row of the run. */
  readonly passes: number;
  /** @internal Whether distributions give float64, from the bits that they take for float32. */
  readonly widened: boolean;

  /** @internal */
  protected constructor(
    key: Key,
    label: string,
    rows: number,
    counter: Counter,
    nesting: readonly Passes[] = [],
    widened = false,
  ) {
    this.#key = key;
    this.#label = label;
    this.rows = rows;
    this.counter = counter;
    this.#nesting = nesting;
    this.passes = sizeOf(nesting.map(({ count }) => count));
    this.widened = widened;
  }

  /** @internal The stream of a seed, from which all others are split. */
  static of(seed: bigint, rows: number, counter: Counter = EACH_ROW): Stream {
    return new Stream(seedKey(seed), "", rows, counter);
  }

  /**
   * An independent stream. Its bits depend on `label` and not on the order of the calls, so a new
   * draw under a new label leaves the others as they were.
   */
  split(label: string | number): Stream {
    const key = splitKey(this.#key, String(label));
    const path = `${this.#label}/${label}`;
    return new Stream(key, path, this.rows, this.counter, this.#nesting, this.widened);
  }

  /** @internal The same bits, `widened` or not. */
  widenedIf(widened: boolean): Stream {
    return new Stream(this.#key, this.#label, this.rows, this.counter, this.#nesting, widened);
  }

  /** @internal The same key, with draws shared by the rows that `counter` gives one value. */
  counted(counter: Counter, rows?: number): Stream {
    const nesting = rows ? [] : this.#nesting;
    return new Stream(this.#key, this.#label, rows ?? this.rows, counter, nesting, this.widened);
  }

  /** @internal With `passes` rows, each of its own draws unless `alike`, in place of each row. */
  inPasses(passes: number, alike = false): Stream {
    return new Stream(
      this.#key,
      this.#label,
      this.rows * passes,
      this.counter,
      [...this.#nesting, { count: passes, alike }],
      this.widened,
    );
  }

  /** Uniform int32 in `[0, 2^width)`, of shape `[rows, ...shape]`. `width` is 31 at most. */
  bits(shape: Shape, width: number): Sym {
    const { rows, counter, passes } = this;
    const drawn = [...this.#nesting.map(({ count, alike }) => alike ? 1 : count), ...shape];
    const all = [rows / passes, ...this.#nesting.map(({ count }) => count), ...shape];
    const count = sizeOf(drawn);
    const source: BitsSource = { kind: "bits", label: this.#label, key: this.#key, counter, width };
    if (counter.cycle !== ONCE.cycle) {
      const words = input(source, { dtype: "int32", shape: [rows / passes, count] });
      const hasCopies = this.#nesting.some(({ alike }) => alike);
      const copied = hasCopies ? words.reshape([rows / passes, ...drawn]).broadcastTo(all) : words;
      return copied.reshape([rows, ...shape]);
    }
    // As a constant, whatever is derived from it is computed once and not for each tile.
    if (count > MAX_FIXED) {
      throw new InputError(
        `${count} values are too many to fix for a run; the limit is ${MAX_FIXED}`,
      );
    }
    const [reused] = fillBits([{ source, rows: 1, count }], 0);
    const oneRow = constant({ dtype: "int32", shape: [1, ...drawn], data: reused.slice() });
    return oneRow.broadcastTo(all).reshape([rows, ...shape]);
  }
}

/**
 * Several streams as one: for each of `ownRows` rows, that row of each in turn, with all its passes.
 * A draw has the values that it has from each stream alone, and its math is in the graph only once.
 */
export class JoinedStream extends Stream {
  constructor(private readonly streams: readonly Stream[], private readonly ownRows: number) {
    super([], "", streams.reduce((sum, { rows }) => sum + rows, 0), EACH_ROW);
  }

  override split(label: string | number): Stream {
    return new JoinedStream(this.streams.map((stream) => stream.split(label)), this.ownRows);
  }

  override bits(shape: Shape, width: number): Sym {
    const parts = this.streams.map((stream) => stream.bits(shape, width));
    const joined = concat(parts.map((x) => x.reshape([this.ownRows, -1])), 1);
    return joined.reshape([this.rows, ...shape]);
  }
}
