/** Traces a generator and its steps into a graph. */
import { evaluateNow } from "../engine/evaluate.ts";
import { demand, didYouMean, InputError } from "../errors.ts";
import { Frame } from "../generators/frame.ts";
import { Generator } from "../generators/generator.ts";
import { type Fields, mapFields } from "../generators/kinds.ts";
import type { Trace } from "../generators/trace.ts";
import { Sym } from "../graph/mod.ts";
import { Stream } from "../random/stream.ts";
import { isFloat } from "../tensor/dtype.ts";
import { formatShape, type Shape, sizeOf } from "../tensor/tensor.ts";
import type { Index } from "../time/index.ts";
import { requireMemory } from "./capacity.ts";
import type { Step, ValueSettings } from "./keys/values.ts";

/** One graph, traced for `rows` rows. */
export interface Traced {
  readonly rows: number;
  readonly fields: Fields;
  readonly trace: Trace;
}

/** The name of a lone tensor. */
const DATA = "data";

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

function generated(settings: ValueSettings, at: Frame): Fields {
  const { recipe, kind } = settings.generator;
  const made = at.of(new Generator(recipe, ["generator"]));
  if (!(made instanceof Sym)) return made;
  const data = kind === "transition" ? made.reshape([-1, at.steps]) : made;
  return new Map([[DATA, data]]);
}

function transformed(fields: Fields, { step, keys }: Step, index: number, at: Frame): Fields {
  for (const [i, name] of keys?.entries() ?? []) {
    if (fields.has(name)) continue;
    throw new InputError(`there is no field "${name}"`, {
      key: ["transforms", index, "keys", i],
      hint: didYouMean(name, fields.keys()) ?? `the fields are ${[...fields.keys()].join(", ")}`,
    });
  }
  const chosen = keys ? new Map(keys.map((name) => [name, fields.get(name)!])) : fields;
  const placed = new Generator(step.recipe, ["transforms", index]);
  const { timed } = at.trace;
  const made = step.kind === "tensor.transformer"
    ? mapFields(chosen, (x, name) => at.fork(name).of(placed as Generator<"tensor.transformer">, x))
    : at.of(placed as Generator<"step">, chosen);
  if (!keys) return made;
  // Time outlives a reduction in the fields that the step did not see.
  const [{ rank, shape: [, steps] }] = chosen.values();
  const unseen = [...fields].filter(([name]) => !chosen.has(name));
  if (timed && unseen.some(([, x]) => x.rank >= rank && x.shape[1] === steps)) {
    at.trace.timed = true;
  }
  const clash = [...made.keys()].find((name) => fields.has(name) && !chosen.has(name));
  demand(clash === undefined, ["transforms", index], `would replace the field "${clash}"`);
  const kept = [...fields].filter(([name]) => made.has(name) || !chosen.has(name));
  return new Map([...kept, ...made]);
}

function requireRows(fields: Fields, key: readonly (string | number)[]): Fields {
  demand(fields.size > 0, key, "leaves no field to write");
  const rows = new Set([...fields.values()].map((x) => x.shape[0]));
  const shapes = [...fields].map(([name, x]) => `${name} ${formatShape(x.shape)}`).join(", ");
  demand(
    rows.size === 1 && !rows.has(undefined!),
    key,
    `leaves fields whose rows differ: ${shapes}`,
  );
  return fields;
}

/** Traces the steps `from` up to `to`, on the fields that `source` gives. */
export function traceStage(
  settings: ValueSettings,
  frame: { rows: number; batchSize: number; shape: Shape; timed: boolean },
  source: (at: Frame) => Fields,
  [from, to]: readonly [number, number],
): Traced {
  const { seed, period, dtype, transforms } = settings;
  const { rows, timed, ...rest } = frame;
  const trace: Trace = {
    checks: [],
    counts: [],
    warnings: [],
    calendar: plainIndex(settings).calendar ?? { kind: "range" },
    calendarReads: 0,
    float: dtype === "float64" ? dtype : "float32",
    timed,
    evaluate: evaluateNow,
  };
  const at = new Frame({ ...rest, period, trace, key: [], stream: Stream.of(seed, rows) });
  let fields = requireRows(source(at), ["generator"]);
  for (let i = from; i < to; i++) {
    const [first] = fields.values();
    const here = at.resized(first.shape[0]);
    fields = requireRows(transformed(fields, transforms[i], i, here), ["transforms", i]);
  }
  if (dtype && to === transforms.length) {
    fields = mapFields(fields, (x) => isFloat(x.dtype) ? x.cast(dtype) : x);
  }
  return { rows, fields, trace };
}

export function resultsOf({ fields, trace }: Traced): Sym[] {
  return [
    ...fields.values(),
    ...trace.checks.map(({ broken }) => broken),
    ...trace.counts.map(({ counts }) => counts),
  ];
}

function isTimed(settings: ValueSettings): boolean {
  return /sequence|timeseries/.test(settings.generator.kind);
}

/** The generator and its first `steps` steps, for `rows` rows. */
export function traceRows(settings: ValueSettings, rows: number, steps: number): Traced {
  const { shape, batchSize } = extent(settings);
  requireMemory(4 * sizeOf(shape), "one row");
  const frame = { rows, batchSize, shape, timed: isTimed(settings) };
  return traceStage(settings, frame, (at) => generated(settings, at), [0, steps]);
}

/** One batch, with all its steps, as one graph. */
export function traceBatch(settings: ValueSettings): Traced {
  return traceRows(settings, extent(settings).batchSize, settings.transforms.length);
}

/** The index of rows that are numbered, and whose step `i` is at place `i`. */
export function plainIndex({ start, freq }: ValueSettings): Index {
  const dated = start !== undefined || freq !== undefined;
  return {
    calendar: dated ? { kind: "range", start, freq } : undefined,
    timelines: [],
    columns: [],
  };
}
