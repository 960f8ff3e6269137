/** Gives back the tensors that a table was laid out from. */
import { allocate, type Data, type DType, DTYPES } from "../../tensor/dtype.ts";
import { cutRows } from "../../tensor/rows.ts";
import { type FieldSpec, fromValues, sameShape, type Shape, sizeOf } from "../../tensor/tensor.ts";
import type { Tensor } from "../../tensor/tensor.ts";
import { attempt } from "../sink/temporary.ts";
import type { Metadata, StoredField } from "../table/metadata.ts";
import { batchRows, type Contents, truncated } from "./data_file.ts";
import { everyLine, type Sparse } from "./sparse.ts";
import { featuresOf } from "./stored.ts";
import type { Table } from "./table.ts";
import { mover } from "./words.ts";

/** A field, and the columns that its last axis is spread over. */
interface Source {
  readonly name: string;
  readonly dtype: DType;
  readonly shape: Shape;
  readonly columns: readonly FieldSpec[];
  readonly repeated?: boolean;
  readonly stacked?: StoredField["stacked"];
}

interface Plan {
  readonly sources: readonly Source[];
  /** The lines of the table that make one row. */
  readonly lines: number;
  readonly timed?: boolean;
  readonly sparse?: Sparse;
}

/**
 * The plan that the metadata gives. Other tools keep metadata while they drop lines and columns, so
 * there is none unless it still fits the table.
 */
function storedPlan(table: Table, metadata: Metadata): Plan | undefined {
  const { version, layout, timed, fields } = metadata;
  const clock = fields.find(({ shape, repeated }) => shape.length && !repeated);
  const lines = layout === "long" && timed && clock ? clock.shape[0] : 1;
  const byName = new Map(table.columns.map((column) => [column.name, column]));
  const sources: Source[] = [];
  for (const { name, dtype, shape, columns: names, repeated, stacked } of fields) {
    const columns = names.flatMap((column) => byName.get(column) ?? []);
    if (columns.length !== names.length) return undefined;
    const fits = typeof name === "string" && DTYPES.includes(dtype) &&
      shape.every((length) => Number.isSafeInteger(length) && length >= 0) &&
      columns.every((column) => sameShape(column.shape, columns[0].shape));
    const source = { name, dtype, shape, columns, stacked, repeated };
    const size = columns.length * sizeOf(columns[0].shape) * (repeated ? 1 : lines);
    const filled = stacked ? fitsStack(source) : size === sizeOf(shape);
    if (!fits || (!filled && table.length !== 0)) return undefined;
    sources.push(source);
  }
  if (![1, 2].includes(version) || !sources.length) return undefined;
  const plan = { sources, lines: lines || 1, timed: timed === true };
  if (!metadata.sparse) return (table.length ?? 0) % plan.lines === 0 ? plan : undefined;
  const [series, step] = [metadata.index?.series, metadata.index?.step]
    .map((name) => name === undefined ? undefined : byName.get(name));
  if (!series && !step) return undefined;
  const repeated = new Set(sources.flatMap((each) => each.repeated ? each.columns : []));
  const counted = series !== undefined && !metadata.ids;
  const align = clock?.align ?? "start";
  return { ...plan, sparse: { series, step, steps: plan.lines, align, counted, repeated } };
}

function fitsStack(source: Source): boolean {
  const { first, as } = source.stacked!;
  const [features, ...steps] = source.columns[0].shape;
  const inside = first >= 0 && first + featuresOf(source) <= features;
  return inside && sameShape(steps, as === "steps" ? source.shape.slice(0, 1) : []);
}

/** A field's part of a column whose first axis is of features, with its steps first again. */
function unstack(source: Source, column: Tensor): Tensor {
  const { first, as } = source.stacked!;
  const [rows, all, stored = 1] = column.shape;
  const features = featuresOf(source);
  const steps = as === "flat" ? 1 : source.shape[0];
  const data = allocate(column.dtype, rows * steps * features);
  const mask = column.mask && new Uint8Array(data.length);
  const move = mover(column.data, data);
  for (let to = 0; to < data.length; to++) {
    const line = Math.floor(to / features);
    const list = Math.floor(line / steps) * all + first + to % features;
    const from = list * stored + line % stored;
    move(from, to);
    if (mask) mask[to] = column.mask![from];
  }
  return { dtype: column.dtype, shape: [rows, steps * features], data, mask };
}

/** Gathers each run of like columns `name_0`, `name_1`... into the features of one field. */
function gatherFeatures(columns: readonly FieldSpec[], steps: Shape): Source[] {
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

function isIndex({ name, dtype, shape }: FieldSpec): boolean {
  return (name === "series" || name === "step") && dtype.includes("int") && !shape.length;
}

/** Series where the `series` and `step` columns run as the writers number them; else plain lines. */
async function inferredPlan(table: Table): Promise<Plan> {
  const indices = table.columns.filter(isIndex).map(({ name }) => name);
  const values = table.columns.filter((column) => !isIndex(column));
  const lines = indices.includes("series") && values.length
    ? (await table.pattern(Infinity)).steps(table.length)
    : undefined;
  if (!lines) {
    return { sources: table.columns.map((column) => ({ ...column, columns: [column] })), lines: 1 };
  }
  const stepped = indices.includes("step");
  const timed = stepped || values.some(({ shape }) => shape.length);
  return { sources: gatherFeatures(values, stepped ? [lines] : []), lines, timed };
}

/** `size` elements from each group of `stride` in `parts`, taken from each part in turn. */
function interleave(dtype: DType, parts: readonly Data[], size: number, stride: number): Data {
  if (parts.length === 1 && size === stride) return parts[0];
  const groups = stride && parts[0].length / stride;
  const data = allocate(dtype, groups * size * parts.length);
  parts.forEach((part, index) => {
    const move = mover(part, data);
    let to = index;
    for (let from = 0; from < part.length; from += stride) {
      for (let i = 0; i < size; i++) {
        move(from + i, to);
        to += parts.length;
      }
    }
  });
  return data;
}

function assemble({ dtype, shape }: Source, columns: readonly Tensor[], rows: number): Tensor {
  const size = sizeOf(shape) / columns.length;
  const stride = columns[0].data.length / rows;
  const values = columns.map((column) =>
    column.dtype === dtype ? column.data : fromValues(column.data, dtype).data
  );
  const masks = columns.some(({ mask }) => mask) &&
    columns.map(({ mask, data }) => mask ?? new Uint8Array(data.length));
  return {
    dtype,
    shape: [rows, ...shape],
    data: interleave(dtype, values, size, stride),
    mask: masks ? interleave("bool", masks, size, stride) as Uint8Array : undefined,
  };
}

async function planOf(table: Table): Promise<Plan> {
  const stored = attempt(() => storedPlan(table, JSON.parse(table.metadata!)));
  if (!stored) return inferredPlan(table);
  if (stored.sparse) return stored;
  // The `series` and `step` columns show whether another tool has sorted or filtered the lines.
  const used = stored.sources.flatMap(({ columns }) => columns);
  const indexed = table.columns.filter((column) => isIndex(column) && !used.includes(column));
  const moved = indexed.length === 2 &&
    (await table.pattern(2 * stored.lines)).denies(stored.lines);
  return moved ? inferredPlan(table) : stored;
}

export async function fold(table: Table): Promise<Contents> {
  const { sources, lines, timed, sparse } = await planOf(table);
  const wanted = sources.flatMap(({ columns }) => columns);
  const used = new Set(wanted);
  const fields = sources.map(({ name, dtype, shape, columns, repeated }): FieldSpec => {
    const hasGaps = sparse !== undefined && !repeated;
    return { name, dtype, shape, masked: hasGaps || columns.some(({ masked }) => masked) };
  });
  const unused = table.columns.filter((column) => !used.has(column) && !isIndex(column));
  return {
    fields,
    rows: table.length === null || sparse ? null : table.length / lines,
    timed,
    skipped: [...unused.map(({ name, dtype }) => ({ name, type: dtype })), ...table.skipped],
    labels: [...table.columns.filter((column) => !used.has(column)), ...table.skipped]
      .map(({ name }) => ({ name, texts: () => table.texts(name) })),
    async *batches(): AsyncGenerator<Tensor[]> {
      if (!fields.length) return;
      const all = sparse ? everyLine(table, wanted, sparse) : table.batches(wanted);
      for await (const batch of cutRows(all, batchRows(fields) * lines)) {
        const rows = batch[0].shape[0] / lines;
        if (rows % 1) throw truncated(`its last series has fewer than ${lines} steps`);
        const waiting = [...batch];
        yield sources.map((source) => {
          const columns = waiting.splice(0, source.columns.length);
          return assemble(source, source.stacked ? [unstack(source, columns[0])] : columns, rows);
        });
      }
    },
  };
}
