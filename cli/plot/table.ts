/** Another tool's table, whose rows are dated lines, as the series that it holds. */
import { sizeOf, type Tensor } from "../../lib/tensor/tensor.ts";
import type { IndexColumn } from "../../lib/time/index.ts";
import { DEFAULT_ROWS, range, type Sample, take } from "./sample.ts";
import { counted } from "./text.ts";

/** The lines of each value of `ids`, unless one of them has a time twice. */
function linesById(times: Float64Array, ids?: Float64Array): number[][] | undefined {
  const dated = range(times.length).filter((line) => !Number.isNaN(times[line]));
  const groups = [...Map.groupBy(dated, (line) => ids?.[line]).values()];
  const areSeries = groups.every((lines) =>
    new Set(lines.map((i) => times[i])).size === lines.length
  );
  return areSeries && groups.some((lines) => lines.length > 1) ? groups : undefined;
}

/** One series, or one for each value of the text column that tells its equal times apart. */
export function datedSeries(sample: Sample): Sample | undefined {
  const { fields, tensors, index, indexTensors = [] } = sample;
  if (!index || !tensors.length || fields.some(({ shape }) => sizeOf(shape) !== 1)) return;
  const { columns } = index;
  const ofKind = (kind: string): number[] =>
    range(columns.length).filter((i) =>
      columns[i].meaning?.kind === kind && !columns[i].shape.length
    );
  const valuesOf = (tensor: Tensor): Float64Array => take(tensor, 0, tensor.data.length);
  const [clock] = ofKind("time");
  const meaning = columns[clock]?.meaning;
  if (meaning?.kind !== "time") return;
  const times = valuesOf(indexTensors[clock]);
  const linesBy = (column?: number): number[][] | undefined =>
    linesById(times, column === undefined ? undefined : valuesOf(indexTensors[column]));
  const id = linesBy() ? undefined : ofKind("text").find(linesBy);
  const all = linesBy(id);
  if (!all) return;

  const groups = all.slice(0, DEFAULT_ROWS.series);
  const steps = Math.max(...groups.map((lines) => lines.length));
  const lineAt = groups.flatMap((lines) => range(steps).map((step) => lines.at(step)));
  const folded = (tensor: Tensor): Tensor => {
    const values = valuesOf(tensor);
    const data = Float64Array.from(lineAt, (line) => line === undefined ? NaN : values[line]);
    const mask = Uint8Array.from(data, (value) => Number(Number.isNaN(value)));
    return { dtype: "float64", shape: [groups.length, steps], data, mask };
  };
  const idOf = (column: number): [IndexColumn, Tensor] => {
    const data = BigInt64Array.from(groups, ([line]) => BigInt(indexTensors[column].data[line]));
    return [{ ...columns[column], role: "id" }, { dtype: "int64", shape: [groups.length], data }];
  };
  const places: [IndexColumn, Tensor] = [
    { ...columns[clock], role: "places", shape: [steps] },
    folded(indexTensors[clock]),
  ];
  const own = id === undefined ? [places] : [places, idOf(id)];
  return {
    ...sample,
    fields: fields.map((field) => ({ ...field, shape: [steps] })),
    tensors: tensors.map(folded),
    timed: true,
    extent: counted(times.length, "row") +
      (id === undefined ? "" : `; ${groups.length} of their ${all.length} series`),
    index: {
      calendar: { kind: "micros", zone: meaning.zone },
      timelines: [{ fields: fields.map(({ name }) => name), shape: [steps], columns: [0] }],
      columns: own.map(([column]) => column),
    },
    indexTensors: own.map(([, tensor]) => tensor),
  };
}
