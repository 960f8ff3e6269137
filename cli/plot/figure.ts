/** Decides what to draw of some rows, whatever it is then drawn on. */
import { InputError } from "../../lib/errors.ts";
import { type FieldSpec, sizeOf, type Tensor } from "../../lib/tensor/tensor.ts";
import { counted, printable } from "./text.ts";

/** A line over the steps 0, 1, 2..., or with `x` a cloud of points. NaN is a gap. */
export interface Series {
  readonly label: string;
  readonly x?: Float64Array;
  readonly y: Float64Array;
}

export interface Panel {
  readonly title: string;
  readonly xLabel: string;
  readonly series: readonly Series[];
  /** Shaded wherever `y` is 1. */
  readonly bands: readonly Series[];
}

export interface Figure {
  readonly title: string;
  /** What has been left out. */
  readonly notes: readonly string[];
  readonly panels: readonly Panel[];
}

/** The first rows of some fields. */
export interface Sample {
  readonly fields: readonly FieldSpec[];
  readonly tensors: readonly Tensor[];
  /** Whether the first axis of a row is time, where that is known. */
  readonly timed?: boolean;
}

/** A row is a series; or an example, drawn as a point; or one step of a single series. */
export type Kind = "series" | "examples" | "steps";

export const DEFAULT_ROWS: Readonly<Record<Kind, number>> = {
  series: 3,
  examples: 1000,
  steps: 100_000,
};
const MAX_FEATURES = 6;
const MAX_CLASSES = 10;
const MAX_PANELS = 12;
const QUANTILES = 4;

/** A field seen as `(rows, steps, features)`. */
interface Field {
  readonly name: string;
  readonly tensor: Tensor;
  readonly steps: number;
  readonly features: number;
}

/** A few numbers a row are features, and so are more of them if a label comes with them. */
function mostFeatures({ fields, timed }: Omit<Sample, "tensors">): number {
  const hasLabel = fields.some((field) => field.shape.length === 0);
  if (!hasLabel) return 3;
  return timed === false ? Infinity : 32;
}

export function kindOf({ fields, timed }: Omit<Sample, "tensors">): Kind {
  const shape = fields.find((field) => sizeOf(field.shape) > 1)?.shape;
  if (!shape) {
    const hasAxes = fields.some((field) => field.shape.length > 0);
    return timed === false && hasAxes ? "examples" : "steps";
  }
  if (timed || shape.length > 1) return "series";
  return shape[0] > mostFeatures({ fields, timed }) ? "series" : "examples";
}

/** `count` elements, `stride` apart from `start`, with NaN for a masked one. */
function take({ data, mask }: Tensor, start: number, count: number, stride = 1): Float64Array {
  const values = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    const at = start + i * stride;
    values[i] = mask?.[at] ? NaN : Number(data[at]);
  }
  return values;
}

function lineOf({ tensor, steps, features }: Field, row: number, feature = 0): Float64Array {
  return take(tensor, row * steps * features + feature, steps, features);
}

function range(length: number): number[] {
  return Array.from({ length }, (_, i) => i);
}

/** Whether a field marks steps. Floats that are all alike are rather a constant. */
function isFlag({ tensor, features }: Field): boolean {
  const values = take(tensor, 0, tensor.data.length);
  if (features !== 1 || !values.every((value) => !value || value === 1)) return false;
  return !tensor.dtype.startsWith("float") || (values.includes(0) && values.includes(1));
}

/** A panel a field, with a line a row; or, where that would be a tangle, a panel a row as well. */
function linePanels(fields: readonly Field[], rows: number, xLabel: string): Panel[] {
  const marks = fields.filter(isFlag);
  const plain = fields.filter((field) => !marks.includes(field));
  const flags = marks.filter((flag) => plain.some(({ steps }) => steps === flag.steps));
  return fields.filter((field) => !flags.includes(field)).flatMap((field): Panel[] => {
    const { name, features, steps } = field;
    const own = flags.filter((flag) => flag.steps === steps);
    if (features === 1 && !own.length && rows > 1) {
      const series = range(rows).map((row) => ({ label: `row ${row}`, y: lineOf(field, row) }));
      return [{ title: name, xLabel, series, bands: [] }];
    }
    return range(rows).map((row) => ({
      title: rows > 1 ? `${name}, row ${row}` : name,
      xLabel,
      series: range(Math.min(features, MAX_FEATURES)).map((i) => ({
        label: features > 1 ? `${name}[${i}]` : name,
        y: lineOf(field, row, i),
      })),
      bands: own.map((flag) => ({ label: flag.name, y: lineOf(flag, row) })),
    }));
  });
}

/** The rows of each class of `label`, or of each quartile if it has too many values. */
function groupsOf(name: string, label: Float64Array): Map<string, number[]> {
  const sorted = label.filter(Number.isFinite).sort();
  const few = new Set(sorted).size <= MAX_CLASSES;
  const short = (value: number): number => Number(value.toPrecision(few ? 7 : 3));
  const edge = (i: number): number => sorted[Math.floor(i * (sorted.length - 1) / QUANTILES)];
  const groupOf = (row: number): string => {
    if (few || !Number.isFinite(label[row])) return `${name} = ${short(label[row])}`;
    const i = range(QUANTILES).findLast((i) => edge(i) <= label[row])!;
    return `${name} ${short(edge(i))} to ${short(edge(i + 1))}`;
  };
  const rank = (row: number): number => Number.isNaN(label[row]) ? Infinity : label[row];
  const order = range(label.length).sort((a, b) => rank(a) - rank(b) || 0);
  return Map.groupBy(order, groupOf);
}

/** The first two features, coloured by a label; or a lone feature against the label. */
function scatterPanel(fields: readonly Field[], rows: number): [Panel, used: Field[]] {
  const width = ({ steps, features }: Field): number => steps * features;
  const main = fields.find((field) => width(field) > 1) ??
    fields.find(({ tensor }) => tensor.shape.length > 1)!;
  const other = fields.find((field) => field !== main && width(field) === 1);
  const column = (field: Field, i = 0): Float64Array => take(field.tensor, i, rows, width(field));
  const wide = width(main) > 1;
  const x = column(main);
  const y = wide ? column(main, 1) : column(other!);
  const groups = wide && other
    ? groupsOf(other.name, column(other))
    : new Map([[main.name, range(rows)]]);
  const series = [...groups].map(([label, members]) => ({
    label,
    x: Float64Array.from(members, (row) => x[row]),
    y: Float64Array.from(members, (row) => y[row]),
  }));
  const xLabel = wide ? `${main.name}[0]` : main.name;
  const title = wide ? `${main.name}[1]` : other!.name;
  return [{ title, xLabel, series, bands: [] }, other ? [main, other] : [main]];
}

export function figureOf(title: string, sample: Sample): Figure {
  const fields = sample.tensors.map((tensor, i): Field => ({
    name: printable(sample.fields[i].name),
    tensor,
    steps: tensor.shape[1] ?? 1,
    features: sizeOf(tensor.shape.slice(2)),
  })).filter(({ tensor }) => tensor.data.length);
  if (!fields.length) throw new InputError("it has no values to draw", { place: { file: title } });
  const rows = Math.min(...fields.map(({ tensor }) => tensor.shape[0]));
  const specs = sample.fields.filter((_, i) => sample.tensors[i].data.length);
  const kind = kindOf({ ...sample, fields: specs });
  const lone = fields.length === 1 && sizeOf(specs[0].shape) === 1;
  let panels: Panel[];
  let used = fields;
  if (kind === "steps" || lone) {
    const alongRows = fields.map((field) => ({ ...field, steps: field.tensor.shape[0] }));
    panels = linePanels(alongRows, 1, "row");
  } else if (kind === "series") {
    used = fields.filter(({ tensor }) => tensor.shape.length > 1);
    panels = linePanels(used, rows, sample.timed === false ? "index" : "step");
  } else {
    const [panel, drawn] = scatterPanel(fields, rows);
    panels = [panel];
    used = drawn;
  }
  const unused = fields.filter((field) => !used.includes(field)).map(({ name }) => name);
  const notes = [
    counted(rows, "row"),
    used.some(({ features }) => features > MAX_FEATURES) && `the first ${MAX_FEATURES} features`,
    panels.length > MAX_PANELS && `the first ${MAX_PANELS} of ${panels.length} panels`,
    unused.length > 0 && `not drawn: ${unused.join(", ")}`,
  ].filter((note) => note !== false);
  return { title: printable(title), notes, panels: panels.slice(0, MAX_PANELS) };
}

/** One series is named by its panel's title, and more than there are colours can't be told apart. */
export function needsLegend({ series }: Panel): boolean {
  return series.length > 1 && (series.length <= MAX_CLASSES || series[0].x !== undefined);
}
