/** What a traced graph asks to be fed of the files. */
import type { Loaded, Pool } from "../../generators/resample/loaded.ts";
import { feed, type Sym } from "../../graph/mod.ts";
import { type DType, isFloat } from "../../tensor/dtype.ts";
import { type FieldSpec, sizeOf } from "../../tensor/tensor.ts";
import type { Settings } from "../keys/settings.ts";
import { calendarFor, isPadded } from "./index.ts";
import { requireMatching, type Source } from "./sources.ts";
import { givesRows, leavesIn } from "./target.ts";

/** The values of one source, as `[rows, steps, features]`. */
export interface ValueFeed extends FieldSpec {
  readonly source: Source;
  readonly sym: Sym;
}

/** Windows of series, which the graph draws. */
export interface WindowFeeds {
  /** int64 `[rows]`. */
  readonly series: Sym;
  readonly start: Sym;
  readonly values: readonly ValueFeed[];
  readonly places: FieldSpec;
}

export function featuresOf({ file }: Source): number {
  return file.values.reduce((sum, { shape }) => sum + sizeOf(shape), 0);
}

/** Whole numbers become float64, unless they are all that a row is and none is missing. */
function dtypeOf({ file, above }: Source, masked: boolean, { dtype: asked }: Settings): DType {
  const [{ dtype }] = file.values;
  const isShared = file.values.every((column) => column.dtype === dtype);
  const staysWhole = above.length === 0 && !masked && asked === undefined;
  return isShared && (isFloat(dtype) || staysWhole) ? dtype : "float64";
}

/** Gathers the feeds of one trace. */
export class Views {
  readonly windows: WindowFeeds[] = [];

  constructor(private readonly sources: readonly Source[], private readonly settings: Settings) {}

  /** For rows that are whole series of `sources`. */
  ofRows(sources: readonly Source[], rows: number, steps: number): [Loaded, ValueFeed[]] {
    const padded = sources.some(({ file }) => isPadded(file, steps));
    const feeds = this.#feeds("rows", sources, [rows, steps], padded);
    return [this.#loaded(feeds), feeds];
  }

  #feeds(
    label: string,
    sources: readonly Source[],
    [rows, steps]: readonly [number, number],
    padded: boolean,
  ): ValueFeed[] {
    return sources.map((source, i) => {
      const masked = padded || source.file.hasNulls || source.file.axis.hasGaps;
      const name = `\0${label} ${i}`;
      const dtype = dtypeOf(source, masked, this.settings);
      const shape = [steps, featuresOf(source)];
      const sym = feed(name, { dtype, shape: [rows, ...shape] }, masked);
      return { name, dtype, shape, masked, source, sym };
    });
  }

  #loaded(feeds: readonly ValueFeed[]): Loaded {
    return {
      stride: feeds[0]?.source.file.axis.stride ?? 1,
      values: (params) => feeds.find(({ source }) => source.params === params)?.sym,
      poolOf: (generator) => this.#poolOf(generator),
    };
  }

  #poolOf(generator: object): Pool | undefined {
    const sources = leavesIn(generator).filter(givesRows)
      .flatMap(({ params }) => this.sources.find((source) => source.params === params) ?? []);
    if (sources.length === 0) return undefined;
    requireMatching(sources);
    const [{ file }] = sources;
    const calendar = calendarFor(file, this.settings) ?? { kind: "range" };
    const windows: Pool["windows"] = (series, start, steps) => {
      const [rows] = series.shape;
      const label = `window ${this.windows.length}`;
      const values = this.#feeds(label, sources, [rows, steps], false);
      const spec = { name: `\0${label}`, dtype: "int64", shape: [steps], masked: false } as const;
      this.windows.push({ series, start, values, places: spec });
      const places = feed(spec.name, { dtype: "int64", shape: [rows, steps] });
      return { loaded: this.#loaded(values), calendar, places: places.within(...file.axis.range) };
    };
    return { lengths: file.axis.lengths, windows };
  }
}
