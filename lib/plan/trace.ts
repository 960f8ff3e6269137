/** Traces a generator and its steps into a graph. */
import { evaluateNow, evaluatePortably } from "../engine/evaluate.ts";
import { demand, InputError } from "../errors.ts";
import { Frame } from "../generators/frame.ts";
import { Generator } from "../generators/generator.ts";
import { type Fields, mapFields } from "../generators/kinds.ts";
import type { Review, Trace } from "../generators/trace.ts";
import { Sym } from "../graph/mod.ts";
import { Stream } from "../random/stream.ts";
import { isFloat } from "../tensor/dtype.ts";
import { formatShape, type Shape, sizeOf } from "../tensor/tensor.ts";
import type { Index } from "../time/index.ts";
import { requireMemory } from "./capacity.ts";
import { plainIndex } from "./index/settle.ts";
import { type Tracked, withPlainTracks } from "./index/tracks.ts";
import type { ValueSettings } from "./keys/values.ts";
import { applyStep } from "./steps.ts";

/** One graph, traced for `rows` rows. */
export interface Traced extends Tracked {
  readonly rows: number;
  /** The index that it started from. */
  readonly index: Index;
  /** Whether no steps are left for another graph. */
  readonly isLast: boolean;
  readonly trace: Trace;
}

/** The name of a lone tensor. */
export const DATA = "data";

/** What the generator's kind takes from the run keys. */
export function extent(
  settings: ValueSettings,
): { shape: Shape; batchSize: number; batchRows: number } {
  const { generator, batchSize } = settings;
  const needed = <T>(key: string, value: T | undefined): T => {
    if (value !== undefined) return value;
    const hint = `set it in the config, or add ${key}=... to the command`;
    throw new InputError(`is required by ${generator.summary}`, { key: [key], hint });
  };
  if (generator.kind === "example") return { shape: [], batchSize, batchRows: batchSize };
  if (generator.kind === "transition") {
    const n = needed("n", settings.n);
    return { shape: [n, n], batchSize: 1, batchRows: n };
  }
  if (generator.kind === "tensor") {
    const [rows = 1, ...shape] = needed("size", settings.size);
    return { shape, batchSize: Math.max(1, rows), batchRows: rows };
  }
  if (generator.kind.startsWith("periodic")) needed("period", settings.period);
  return { shape: [needed("seq_len", settings.seqLen)], batchSize, batchRows: batchSize };
}

export function generated(settings: ValueSettings, at: Frame): Fields {
  const { recipe, kind } = settings.generator;
  const made = at.of(new Generator(recipe, ["generator"]));
  if (!(made instanceof Sym)) return made;
  const data = kind === "transition" ? made.reshape([-1, at.steps]) : made;
  return new Map([[DATA, data]]);
}

function requireRows(fields: Fields, key: readonly (string | number)[]): void {
  demand(fields.size > 0, key, "leaves no field to write");
  const rows = new Set([...fields.values()].map((x) => x.shape[0]));
  const shapes = [...fields].map(([name, x]) => `${name} ${formatShape(x.shape)}`).join(", ");
  demand(
    rows.size === 1 && !rows.has(undefined!),
    key,
    `leaves fields whose rows differ: ${shapes}`,
  );
}

/** What a graph starts from. */
export interface Stage {
  readonly rows: number;
  readonly batchSize: number;
  readonly shape: Shape;
  readonly timed: boolean;
  readonly index: Index;
  /** How many times the graph before it read the calendar. */
  readonly calendarReads?: number;
  /** Those that the graph before it was asked for. */
  readonly reviews?: Trace["reviews"];
  readonly aligned?: boolean;
  readonly loaded?: Trace["loaded"];
}

/** Traces the steps `from` up to `to`, on the fields that `source` gives. */
export function traceStage(
  settings: ValueSettings,
  { rows, timed, index, calendarReads = 0, reviews, loaded, aligned, ...extent }: Stage,
  source: (at: Frame) => Tracked,
  [from, to]: readonly [number, number],
): Traced {
  const { seed, period, dtype, transforms } = settings;
  const trace: Trace = {
    checks: [],
    counts: [],
    warnings: [],
    reviews: new Map(reviews),
    calendar: index.calendar ?? { kind: "range" },
    calendarReads,
    loaded,
    aligned,
    holidays: settings.holidays,
    float: dtype === "float64" ? dtype : "float32",
    timed,
    evaluate: settings.isPortable ? evaluatePortably : evaluateNow,
  };
  const at = new Frame({ ...extent, period, trace, key: [], stream: Stream.of(seed, rows) });
  let tracked = source(at);
  requireRows(tracked.fields, ["generator"]);
  // A review is shown the fields as the generator or step that asked for it left them.
  const reviewed = new Map<Review, Fields>();
  const noteReviews = (): void => {
    for (const review of trace.reviews.values()) {
      if (!reviewed.has(review)) reviewed.set(review, tracked.fields);
    }
  };
  noteReviews();
  for (let i = from; i < to; i++) {
    const [first] = tracked.fields.values();
    tracked = applyStep(tracked, transforms[i], i, at.resized(first.shape[0]));
    requireRows(tracked.fields, ["transforms", i]);
    noteReviews();
  }
  const isLast = to === transforms.length;
  const cast = (x: Sym): Sym => dtype && isLast && isFloat(x.dtype) ? x.cast(dtype) : x;
  let fields = mapFields(tracked.fields, cast);
  const [{ shape: [lastRows] }] = fields.values();
  for (const [review, before] of reviewed) fields = review(before, fields, at.resized(lastRows));
  return { ...tracked, fields, rows, trace, index, isLast };
}

/** What a program gives: its fields, the tensors of its `index`, and what is checked or counted. */
export function resultsOf({ fields, trace }: Traced, index: readonly Sym[] = []): Sym[] {
  return [
    ...fields.values(),
    ...index,
    ...trace.checks.map(({ broken }) => broken),
    ...trace.counts.map(({ counts }) => counts),
  ];
}

function isTimed(settings: ValueSettings): boolean {
  return /sequence|timeseries/.test(settings.generator.kind);
}

/** The generator and its first `steps` steps, for `rows` rows. `aligned` is as in `Trace`. */
export function traceRows(
  settings: ValueSettings,
  rows: number,
  steps: number,
  aligned = true,
): Traced {
  const { shape, batchSize } = extent(settings);
  requireMemory(4 * sizeOf(shape), "one row");
  const timed = isTimed(settings);
  const source = (at: Frame): Tracked => {
    const fields = generated(settings, at);
    return { fields, tracks: withPlainTracks(fields, timed), riders: new Map() };
  };
  const stage = { rows, batchSize, shape, timed, aligned, index: plainIndex(settings) };
  return traceStage(settings, stage, source, [0, steps]);
}

/** One batch, with all its steps, as one graph. */
export function traceBatch(settings: ValueSettings): Traced {
  return traceRows(settings, extent(settings).batchSize, settings.transforms.length, false);
}
