/** The first pass over a table's lines, which finds its series and their times. */
import { bytesOf, itemSize } from "../../tensor/dtype.ts";
import { concatRows } from "../../tensor/rows.ts";
import { sizeOf, type Tensor } from "../../tensor/tensor.ts";
import type { Column } from "../read/table.ts";
import { type Lines, type LineSource, pickedLines } from "./lines.ts";

/** More different times than this are not listed. */
const MOST_TIMES = 2 ** 20;

/** What is known of one series. */
export interface Extent {
  lines: number;
  earliest: number;
  latest: number;
  /** The sum of its times, by which two files are compared. */
  checksum: number;
}

export function gcd(a: number, b: number): number {
  return b === 0 ? Math.abs(a) : gcd(b, a % b);
}

/** The different times. Series mostly repeat those of the first, so the next one is tried first. */
class TimeSet {
  readonly #times: number[] = [];
  readonly #places = new Map<number, number>();
  #next = 0;

  add(time: number): void {
    if (this.#times[this.#next] !== time) {
      if (this.#times.length > MOST_TIMES) return;
      this.#next = this.#places.get(time) ?? this.#times.push(time) - 1;
      this.#places.set(time, this.#next);
    }
    this.#next += 1;
  }

  sorted(): Float64Array | undefined {
    return this.#times.length > MOST_TIMES ? undefined : Float64Array.from(this.#times).sort();
  }
}

/** Watches whether a column has one value for each series. */
class Constancy {
  /** For each series, its first value: some lines, and the one among them. */
  readonly #pieces: { readonly tensor: Tensor; readonly bytes: Uint8Array }[] = [];
  readonly #pieceOf: number[] = [];
  readonly #lineOf: number[] = [];
  #holds = true;

  constructor(private readonly column: Column) {}

  /** `firsts` are the lines at which new series start. `isKnown` spares the comparison. */
  add(tensor: Tensor, series: Int32Array, firsts: Int32Array, isKnown: boolean): void {
    if (!this.#holds) return;
    const own = pickedLines(tensor, firsts);
    this.#pieces.push({ tensor: own, bytes: bytesOf(own.data) });
    for (const line of firsts.keys()) {
      this.#pieceOf.push(this.#pieces.length - 1);
      this.#lineOf.push(line);
    }
    const width = sizeOf(this.column.shape);
    const size = itemSize(tensor.dtype);
    const bytes = bytesOf(tensor.data);
    for (let line = 0; !isKnown && this.#holds && line < series.length; line++) {
      const first = this.#pieces[this.#pieceOf[series[line]]];
      for (let i = 0; i < width; i++) {
        const a = line * width + i;
        const b = this.#lineOf[series[line]] * width + i;
        const isMissing = Boolean(tensor.mask?.[a]);
        this.#holds &&= isMissing === Boolean(first.tensor.mask![b]);
        for (let byte = 0; !isMissing && byte < size; byte++) {
          this.#holds &&= bytes[a * size + byte] === first.bytes[b * size + byte];
        }
      }
    }
  }

  /** `[series, ...]`, if the column has one value for each. */
  values(): Tensor | undefined {
    if (!this.#holds || this.#pieces.length === 0) return undefined;
    const all = concatRows(this.#pieces.map(({ tensor }) => tensor));
    return all.mask!.includes(1) ? all : { ...all, mask: undefined };
  }
}

export class Survey {
  readonly extents: Extent[] = [];
  /** Whether the lines of each series come together, and whether they come in order of time. */
  isGrouped = true;
  isAscending = true;
  /** Whether every time is a whole number. */
  isWhole = true;
  /** Whether any value is missing. */
  hasNulls = false;
  /** What divides the distance between any two times of one series; 0 if none has two. */
  pace = 0;
  /** The different times in order, unless they are too many. */
  times?: Float64Array;
  /** For each of the source's `others` that has one value a series, those values. */
  constants: (Tensor | undefined)[] = [];
  #current = 0;

  static async of(source: LineSource, ids: readonly Column[]): Promise<Survey> {
    const survey = new Survey();
    const times = new TimeSet();
    const { others } = source;
    const constancies = others.map((column) => new Constancy(column));
    const values = source.values.some(({ masked }) => masked);
    for await (const lines of source.read({ values, others })) {
      const firsts = survey.#add(lines, times);
      survey.hasNulls ||= lines.values.some(({ mask }) => mask?.includes(1));
      for (const [i, constancy] of constancies.entries()) {
        constancy.add(lines.others[i], lines.series, firsts, ids.includes(others[i]));
      }
    }
    survey.times = times.sorted();
    survey.constants = constancies.map((constancy) => constancy.values());
    return survey;
  }

  /** Gives the lines at which new series start. */
  #add({ series, times }: Lines, seen: TimeSet): Int32Array {
    const firsts: number[] = [];
    for (let line = 0; line < series.length; line++) {
      const number = series[line];
      const time = times[line];
      seen.add(time);
      this.isWhole &&= Number.isInteger(time);
      if (number < this.#current) this.isGrouped = false;
      this.#current = number;
      if (number === this.extents.length) {
        firsts.push(line);
        this.extents.push({ lines: 1, earliest: time, latest: time, checksum: time % 2 ** 31 });
        continue;
      }
      const extent = this.extents[number];
      const gap = time - extent.latest;
      if (gap !== this.pace && this.isWhole) this.pace = gcd(gap, this.pace);
      if (gap <= 0) this.isAscending = false;
      extent.lines += 1;
      extent.checksum += time - Math.trunc(time / 2 ** 31) * 2 ** 31;
      extent.earliest = Math.min(extent.earliest, time);
      extent.latest = Math.max(extent.latest, time);
    }
    return Int32Array.from(firsts);
  }
}
