/** Examples as clouds of points. */
import { PALETTE_SIZE, type Panel } from "./panel.ts";
import { type Field, range, take } from "./sample.ts";

const QUANTILES = 4;

/** The rows of each class of `label`, or of each quartile if it has too many values. */
function groupsOf({ name, textOf }: Field, label: Float64Array): Map<string, number[]> {
  const sorted = label.filter(Number.isFinite).sort();
  const few = new Set(sorted).size <= PALETTE_SIZE;
  const short = (value: number): number => Number(value.toPrecision(few ? 7 : 3));
  const edge = (i: number): number => sorted[Math.floor(i * (sorted.length - 1) / QUANTILES)];
  const groupOf = (row: number): string => {
    if (few && textOf && Number.isFinite(label[row])) return `${name} = ${textOf(label[row])}`;
    if (few || !Number.isFinite(label[row])) return `${name} = ${short(label[row])}`;
    const i = range(QUANTILES).findLast((i) => edge(i) <= label[row])!;
    return `${name} ${short(edge(i))} to ${short(edge(i + 1))}`;
  };
  const rank = (row: number): number => Number.isNaN(label[row]) ? Infinity : label[row];
  const order = range(label.length).sort((a, b) => rank(a) - rank(b) || 0);
  return Map.groupBy(order, groupOf);
}

/** The first two features, coloured by a label; or a lone feature against the label. */
export function scatterPanel(fields: readonly Field[], rows: number): [Panel, used: Field[]] {
  const width = ({ steps, features }: Field): number => steps * features;
  const main = fields.find((field) => width(field) > 1) ??
    fields.find(({ tensor }) => tensor.shape.length > 1)!;
  const other = fields.find((field) => field !== main && width(field) === 1);
  const column = (field: Field, i = 0): Float64Array => take(field.tensor, i, rows, width(field));
  const wide = width(main) > 1;
  const x = column(main);
  const y = wide ? column(main, 1) : column(other!);
  const groups = wide && other
    ? groupsOf(other, column(other))
    : new Map([[main.name, range(rows)]]);
  const series = [...groups].map(([label, members], colour) => ({
    label,
    colour,
    x: Float64Array.from(members, (row) => x[row]),
    y: Float64Array.from(members, (row) => y[row]),
  }));
  const xLabel = wide ? `${main.name}[0]` : main.name;
  const title = wide ? `${main.name}[1]` : other!.name;
  return [
    { title, xLabel, series, faint: [], bands: [], scatter: true },
    other ? [main, other] : [main],
  ];
}
