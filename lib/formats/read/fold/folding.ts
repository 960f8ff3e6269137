/** Finds which columns and lines of a table make each field. */
import { type DType, DTYPES } from "../../../tensor/dtype.ts";
import { type FieldSpec, sameShape, type Shape, sizeOf } from "../../../tensor/tensor.ts";
import { attempt } from "../../sink/temporary.ts";
import type { Metadata, StoredField } from "../../table/metadata.ts";
import type { ReadOptions } from "../options.ts";
import { featuresOf } from "../stored.ts";
import { type Column, isNumeric, type Table } from "../table.ts";
import type { Sparse } from "./sparse.ts";

/** A field, and the columns that its last axis is spread over. */
export interface Source {
  readonly name: string;
  readonly dtype: DType;
  readonly shape: Shape;
  readonly columns: readonly Column[];
  readonly repeated?: boolean;
  readonly stacked?: StoredField["stacked"];
  readonly align?: StoredField["align"];
}

export interface Folding {
  readonly sources: readonly Source[];
  /** The lines of the table that make one row. */
  readonly lines: number;
  readonly timed?: boolean;
  readonly sparse?: Sparse;
  /** Set where each line is a row, and no column numbers the rows. */
  readonly isFlat?: boolean;
  /** Set where it is the folding that this gives. */
  readonly metadata?: Metadata;
}

/**
 * The folding that the metadata gives. Other tools keep metadata while they drop lines and columns, so
 * there is none unless it still fits the table.
 */
function storedPlan(table: Table, metadata: Metadata): Folding | undefined {
  const { version, layout, timed, fields } = metadata;
  const clock = fields.find(({ shape, repeated }) => shape.length && !repeated);
  const lines = layout === "long" && timed && clock ? clock.shape[0] : 1;
  const byName = new Map(table.columns.map((column) => [column.name, column]));
  const sources: Source[] = [];
  for (const { name, dtype, shape, columns: names, repeated, stacked, align } of fields) {
    const columns = names.flatMap((column) => byName.get(column) ?? []);
    if (columns.length !== names.length || columns.some((it) => !isNumeric(it) || it.ragged)) {
      return undefined;
    }
    const fits = typeof name === "string" && DTYPES.includes(dtype) &&
      shape.every((length) => Number.isSafeInteger(length) && length >= 0) &&
      columns.every((column) => sameShape(column.shape, columns[0].shape));
    const source = { name, dtype, shape, columns, stacked, repeated, align };
    const size = columns.length * sizeOf(columns[0].shape) * (repeated ? 1 : lines);
    const filled = stacked ? fitsStack(source) : size === sizeOf(shape);
    if (!fits || (!filled && table.length !== 0)) return undefined;
    sources.push(source);
  }
  if (![1, 2].includes(version) || !sources.length) return undefined;
  const folding = { sources, lines: lines || 1, timed: timed === true, metadata };
  if (!metadata.sparse) return (table.length ?? 0) % folding.lines === 0 ? folding : undefined;
  const [series, step] = [metadata.index?.series, metadata.index?.step]
    .map((name) => name === undefined ? undefined : byName.get(name));
  if (!series && !step) return undefined;
  const repeated = new Set(sources.flatMap((each) => each.repeated ? each.columns : []));
  const counted = series !== undefined && !metadata.ids;
  const align = clock?.align ?? "start";
  return { ...folding, sparse: { series, step, steps: folding.lines, align, counted, repeated } };
}

function fitsStack(source: Source): boolean {
  const { first, as } = source.stacked!;
  const [features, ...steps] = source.columns[0].shape;
  const inside = first >= 0 && first + featuresOf(source) <= features;
  return inside && sameShape(steps, as === "steps" ? source.shape.slice(0, 1) : []);
}

/** Gathers each run of like columns `name_0`, `name_1`... into the features of one field. */
function gatherFeatures(columns: readonly Column[], steps: Shape): Source[] {
  const sources: Source[] = [];
  const taken = new Set(columns.map(({ name }) => name));
  for (let i = 0; i < columns.length;) {
    const { name, dtype, shape } = columns[i];
    const stem = name.slice(0, -"_0".length);
    const follows = (next: FieldSpec | undefined, index: number): boolean =>
      next?.name === `${stem}_${index}` && next.dtype === dtype && sameShape(next.shape, shape);
    let numbered = 0;
    while (!taken.has(stem) && follows(columns[i + numbered], numbered)) numbered += 1;
    const count = Math.max(1, numbered);
    const features = count > 1 ? [count] : [];
    sources.push({
      name: count > 1 ? stem : name,
      dtype,
      shape: [...steps, ...shape, ...features],
      columns: columns.slice(i, i + count),
    });
    i += count;
  }
  return sources;
}

export function isIndex(column: Column): boolean {
  const { name, dtype, shape } = column;
  const isNamed = name === "series" || (name === "step" && isNumeric(column));
  return isNamed && dtype.includes("int") && !shape.length;
}

function isField(column: Column, { released }: ReadOptions): boolean {
  const isAside = column.aside || /^__index_level_\d+__$/.test(column.name);
  return !column.meaning && !column.ragged && (released || !isAside);
}

/** Series where the `series` and `step` columns run as the writers number them; else plain lines. */
async function inferredPlan(table: Table, options: ReadOptions): Promise<Folding> {
  const indices = table.columns.filter(isIndex).map(({ name }) => name);
  const fields = table.columns.filter((column) => isField(column, options));
  const values = fields.filter((column) => !isIndex(column));
  const lines = indices.includes("series") && values.length
    ? (await table.pattern(Infinity)).steps(table.length)
    : undefined;
  if (!lines) {
    const sources = fields.map((column) => ({ ...column, columns: [column] }));
    return { sources, lines: 1, isFlat: true };
  }
  const stepped = indices.includes("step");
  const timed = stepped || values.some(({ shape }) => shape.length);
  return { sources: gatherFeatures(values, stepped ? [lines] : []), lines, timed };
}

export async function foldingOf(table: Table, options: ReadOptions): Promise<Folding> {
  const metadata = (options.plain ? undefined : table.metadata) ?? options.metadata;
  const stored = attempt(() => storedPlan(table, JSON.parse(metadata!)));
  if (!stored) return inferredPlan(table, options);
  // Ids need not count up. They are checked as the lines are read.
  if (stored.sparse || stored.metadata!.ids) return stored;
  // The `series` and `step` columns show whether another tool has sorted or filtered the lines.
  const used = stored.sources.flatMap(({ columns }) => columns);
  const indexed = table.columns.filter((column) => isIndex(column) && !used.includes(column));
  const moved = indexed.length === 2 &&
    (await table.pattern(2 * stored.lines)).denies(stored.lines);
  return moved ? inferredPlan(table, options) : stored;
}
