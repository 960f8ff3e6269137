/**
 * Parsing a large CSV file twice is slower than pandas. So the first reading keeps the values of its
 * plain columns in a temporary file, as doubles, and later readings take them from there.
 */
import { allocate } from "../../../tensor/dtype.ts";
import type { Tensor } from "../../../tensor/tensor.ts";
import { wordsOf } from "../../table/cells.ts";
import { Region } from "../input.ts";
import { type Labels, setInteger } from "../meanings.ts";
import { type TextColumn, unguarded } from "./block.ts";
import { MISSING_WORDS } from "./numbers.ts";

/** A column of more texts than this is left for the second reading, which may never come. */
const MOST_LABELS = 1 << 17;

/** What the values of one column have been. A null is NaN, a time its seconds, a text its code. */
export class Values {
  /** Set once a cell has had no such value. */
  spoiled = false;
  /** Whether a double may have rounded an integer. */
  hasLarge = false;
  labels?: Labels;
  #last = "";
  #code = NaN;

  codeOf(token: string): number {
    if (token !== this.#last && !this.spoiled) {
      this.#code = this.labels!.codeOf(unguarded(token));
      this.#last = token;
      this.spoiled = this.#code >= MOST_LABELS;
    }
    return this.#code;
  }

  /** Of a cell that is no text and no plain time. */
  numberOf(token: string): number {
    if (MISSING_WORDS.has(token)) return NaN;
    const value = Number(token);
    this.spoiled ||= Number.isNaN(value);
    this.hasLarge ||= token.length > 15;
    return value;
  }

  /** Whether they are what reading the text as `column` gives. */
  serve({ dtype, shape, labels, order, decimal }: TextColumn): boolean {
    if (this.spoiled || shape.length || Boolean(labels) !== Boolean(this.labels)) return false;
    if (labels || order) return labels === this.labels;
    return decimal === "." && (dtype === "float64" || (dtype === "int64" && !this.hasLarge));
  }
}

function tensorOf({ dtype, masked, order }: TextColumn, values: Float64Array): Tensor {
  const shape = [values.length];
  const mask = masked ? new Uint8Array(values.length) : undefined;
  for (let i = 0; mask && i < values.length; i++) {
    if (!Number.isNaN(values[i])) continue;
    mask[i] = 1;
    values[i] = 0;
  }
  if (dtype === "float64") return { dtype, shape, data: values, mask };
  const data = allocate(dtype, values.length);
  const halves = wordsOf(data);
  const unit = order ? 1e6 : 1;
  for (let i = 0; i < values.length; i++) setInteger(halves, i, values[i] * unit);
  return { dtype, shape, data, mask };
}

/** The values of each block, a column after the other. */
export class Kept {
  /** Set if the temporary file could not take them. */
  failed = false;
  readonly #rows: number[] = [];
  #size = 0;

  constructor(private readonly file: Deno.FsFile) {}

  add(values: Float64Array, rows: number): void {
    const bytes = new Uint8Array(values.buffer, 0, values.byteLength);
    try {
      for (let at = 0; at < bytes.length && !this.failed;) {
        at += this.file.writeSync(bytes.subarray(at));
      }
    } catch {
      this.failed = true;
      this.file.truncateSync();
    }
    this.#size += bytes.length;
    if (rows) this.#rows.push(rows);
  }

  /** `places` are those of the `wanted` columns among all `width`. */
  *batches(
    wanted: readonly TextColumn[],
    places: readonly number[],
    width: number,
  ): Generator<Tensor[]> {
    const region = new Region(() => this.file, 0, this.#size);
    const first = places.reduce((a, b) => Math.min(a, b), width);
    const count = places.reduce((a, b) => Math.max(a, b + 1), first) - first;
    let line = 0;
    for (const rows of this.#rows) {
      const { buffer } = region.read(8 * (line * width + first * rows), 8 * count * rows);
      yield wanted.map((column, i) =>
        tensorOf(column, new Float64Array(buffer, 8 * (places[i] - first) * rows, rows))
      );
      line += rows;
    }
  }
}
