/** Traces a generator and its steps into the programs that make their rows. */
import { evaluateNow } from "../engine/evaluate.ts";
import type { Program } from "../engine/runner.ts";
import type { Device } from "../engine/session.ts";
import { tileRows, workingBytes } from "../engine/tiling.ts";
import { demand, didYouMean, InputError } from "../errors.ts";
import { Frame, type Trace } from "../generators/frame.ts";
import { Generator } from "../generators/generator.ts";
import { type Fields, mapFields, type SourceKind, type StepKind } from "../generators/kinds.ts";
import { encode, feed, Sym } from "../graph/mod.ts";
import { Stream } from "../random/stream.ts";
import { type DType, isFloat } from "../tensor/dtype.ts";
import { type FieldSpec, formatShape, type Shape, sizeOf } from "../tensor/tensor.ts";
import { requireMemory } from "./capacity.ts";

/** An entry of `transforms`. Without `keys` it applies to every field. */
export interface Step {
  readonly step: Generator<StepKind>;
  readonly keys?: readonly string[];
}

/** Everything that decides the values of a run's rows. */
export interface Recipe {
  readonly generator: Generator<SourceKind>;
  readonly transforms: readonly Step[];
  readonly batchSize: number;
  readonly seqLen?: number;
  readonly period?: number;
  readonly size?: Shape;
  readonly n?: number;
  readonly seed: bigint;
  readonly dtype?: DType;
  readonly start?: string;
  readonly freq?: string;
}

export interface Plan {
  readonly program: Program;
  /** The rows that one batch gives, after all its steps. */
  readonly batchRows: number;
  /** Whether the first axis of a row is time. */
  readonly timed: boolean;
}

/** One graph, traced for `rows` rows. */
export interface Traced {
  readonly rows: number;
  readonly fields: Fields;
  readonly trace: Trace;
}

/** The name of a lone tensor. */
const DATA = "data";
/** Any number of rows would do to measure a graph; this one needs no padding. */
const PROBE_ROWS = 16;

/** What the generator's kind takes from the run keys. */
function extent(recipe: Recipe): { shape: Shape; batchSize: number; batchRows: number } {
  const { generator, batchSize } = recipe;
  const needed = <T>(key: string, value: T | undefined): T => {
    if (value !== undefined) return value;
    const hint = `set it in the config, or add ${key}=... to the command`;
    throw new InputError(`is required by ${generator.summary}`, { key: [key], hint });
  };
  if (generator.kind === "example") return { shape: [], batchSize, batchRows: batchSize };
  if (generator.kind === "transition") {
    const n = needed("n", recipe.n);
    return { shape: [n, n], batchSize: 1, batchRows: n };
  }
  if (generator.kind === "tensor") {
    const [rows = 1, ...shape] = needed("size", recipe.size);
    return { shape, batchSize: Math.max(1, rows), batchRows: rows };
  }
  if (generator.kind.startsWith("periodic")) needed("period", recipe.period);
  return { shape: [needed("seq_len", recipe.seqLen)], batchSize, batchRows: batchSize };
}

function generated(recipe: Recipe, at: Frame): Fields {
  const made = at.of(new Generator(recipe.generator.recipe, ["generator"]));
  if (!(made instanceof Sym)) return made;
  return new Map([[
    DATA,
    recipe.generator.kind === "transition" ? made.reshape([-1, at.steps]) : made,
  ]]);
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
  at.trace.timed ||= timed &&
    [...fields].some(([name, x]) => !chosen.has(name) && x.rank >= rank && x.shape[1] === steps);
  const clash = [...made.keys()].find((name) => fields.has(name) && !chosen.has(name));
  demand(clash === undefined, ["transforms", index], `would replace the field "${clash}"`);
  return new Map([...[...fields].filter(([name]) => made.has(name) || !chosen.has(name)), ...made]);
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
function traceStage(
  recipe: Recipe,
  frame: { rows: number; batchSize: number; shape: Shape; timed: boolean },
  source: (at: Frame) => Fields,
  [from, to]: readonly [number, number],
): Traced {
  const { seed, period, start, freq, dtype, transforms } = recipe;
  const { rows, timed, ...rest } = frame;
  const trace: Trace = { checks: [], start, freq, timed, evaluate: evaluateNow };
  const at = new Frame({ ...rest, period, trace, key: [], stream: Stream.of(seed, rows) });
  let fields = requireRows(source(at), ["generator"]);
  for (let i = from; i < to; i++) {
    const here = at.resized([...fields.values()][0].shape[0]);
    fields = requireRows(transformed(fields, transforms[i], i, here), ["transforms", i]);
  }
  if (dtype && to === transforms.length) {
    fields = mapFields(fields, (x) => isFloat(x.dtype) ? x.cast(dtype) : x);
  }
  return { rows, fields, trace };
}

function resultsOf({ fields, trace }: Traced): Sym[] {
  return [...fields.values(), ...trace.checks.map((check) => check.broken)];
}

function isTimed(recipe: Recipe): boolean {
  return /sequence|timeseries/.test(recipe.generator.kind);
}

/** The generator and its first `steps` steps, for `rows` rows. */
function traceRows(recipe: Recipe, rows: number, steps: number): Traced {
  const { shape, batchSize } = extent(recipe);
  requireMemory(4 * sizeOf(shape), "one row");
  const frame = { rows, batchSize, shape, timed: isTimed(recipe) };
  return traceStage(recipe, frame, (at) => generated(recipe, at), [0, steps]);
}

/** One batch, with all its steps, as one graph. */
export function traceBatch(recipe: Recipe): Traced {
  return traceRows(recipe, extent(recipe).batchSize, recipe.transforms.length);
}

/** Encodes a traced graph, if there is the memory to run it. `what` is a tile, in words. */
function compile(traced: Traced, what: string): Program {
  const results = resultsOf(traced);
  requireMemory(workingBytes(results.map((x) => x.node)), what);
  return {
    model: encode(results),
    fields: [...traced.fields].map(([name, { dtype, shape, mask }]) => (
      { name, dtype, shape: shape.slice(1), masked: mask !== undefined }
    )),
    checks: traced.trace.checks.map(({ key, reason }) => ({ key, reason })),
    drawnRows: traced.rows,
    tileRows: results[0].shape[0],
  };
}

/** The steps from `from` on, as a program that is fed `rows` rows of `fields`: by default, a batch. */
export function planBatch(
  recipe: Recipe,
  given: { fields: readonly FieldSpec[]; rows: number; timed: boolean; batchSize?: number },
  from: number,
): Plan {
  const { rows, timed, batchSize = rows } = given;
  const fed = (): Fields =>
    new Map(given.fields.map(({ name, dtype, shape, masked }) => [
      name,
      feed(name, { dtype, shape: [rows, ...shape] }, masked),
    ]));
  const frame = { rows, batchSize, shape: [], timed };
  const traced = traceStage(recipe, frame, fed, [from, recipe.transforms.length]);
  const program = compile(traced, "one batch");
  return { program, batchRows: program.tileRows, timed: stillTimed(traced) };
}

function stillTimed({ trace, fields }: Traced): boolean {
  return trace.timed && [...fields.values()].some((x) => x.rank > 1);
}

/**
 * Steps fuse into the generator's graph up to the first that needs a whole batch. That one and the
 * rest form a second program, fed by the first.
 */
export function plan(recipe: Recipe, device: Device): Plan {
  const { transforms, generator } = recipe;
  const { batchRows } = extent(recipe);
  const first = transforms.findIndex(({ step }) =>
    step.kind === "batch.step" || generator.kind === "transition"
  );
  const fused = first < 0 ? transforms.length : first;

  const probe = traceRows(recipe, PROBE_ROWS, fused);
  const rows = tileRows(resultsOf(probe).map((x) => x.node), PROBE_ROWS, device);
  const traced = rows === PROBE_ROWS ? probe : traceRows(recipe, rows, fused);
  const upstream = compile(traced, "one row");
  const timed = stillTimed(traced);
  if (first < 0) return { program: upstream, batchRows, timed };

  const batch = planBatch(recipe, { fields: upstream.fields, rows: batchRows, timed }, first);
  return { ...batch, program: { ...batch.program, upstream } };
}
