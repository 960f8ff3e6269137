/** The columns that say where a row belongs: `series`, `step` and `timestamp`. */
import { InputError } from "../../errors.ts";
import { type Calendar, END_OF_TIME } from "../../time/calendar.ts";
import type { Data } from "../../tensor/dtype.ts";
import { takeArray } from "../bytes.ts";
import type { WriteSpec } from "../format.ts";
import { wordsOf } from "./cells.ts";
import type { Column } from "./table.ts";

type Kind = Exclude<Column["kind"], "field">;
/** Fills int64 `data` with the values of the series, or the steps, from `first` on. */
type Fill = (first: number, data: Data) => void;

const INDEX = { dtype: "int64", masked: false, lists: [], offset: 0 } as const;

/** The integers from `first` on. Written as halves, since a BigInt for each would be slow. */
function countFrom(first: number, data: Data): void {
  const words = wordsOf(data);
  for (let i = 0; i < data.length; i++) {
    words[2 * i] = first + i;
    words[2 * i + 1] = (first + i) / 2 ** 32;
  }
}

function bySeries(kind: Kind, fill: Fill): Column {
  return {
    ...INDEX,
    name: kind,
    kind,
    seriesStride: 1,
    stepStride: 0,
    values({ firstRow, rows }, scratch) {
      const data = takeArray(scratch, "int64", rows);
      fill(firstRow, data);
      return { data };
    },
  };
}

function byStep(kind: Kind, steps: number, fill: Fill): Column {
  let data: BigInt64Array | undefined;
  return {
    ...INDEX,
    name: kind,
    kind,
    seriesStride: 0,
    stepStride: 1,
    values() {
      if (!data) {
        data = new BigInt64Array(steps);
        fill(0, data);
      }
      return { data };
    },
  };
}

function timestamps({ timed, rows }: WriteSpec, steps: number, calendar: Calendar): Column {
  const timeAt = (step: number): bigint => {
    const time = calendar.at(step);
    if (time < END_OF_TIME) return time;
    throw new InputError(`the timestamp of step ${step} lies beyond the year 9999`, {
      key: ["freq"],
      hint: "use a finer freq, an earlier start or fewer steps",
    });
  };
  // A calendar that runs out is refused now, before anything is written.
  const count = timed ? steps : rows ?? 0;
  timeAt(Math.max(0, count - 1));
  const fill: Fill = (first, data) => {
    for (let i = 0; i < data.length; i++) data[i] = timeAt(first + i);
  };
  // Where a row has no time axis, time runs down the rows.
  return timed ? byStep("timestamp", steps, fill) : bySeries("timestamp", fill);
}

/** `steps` is undefined where a series takes one row and so has no `step` column. */
export function indexColumns(spec: WriteSpec, steps?: number, calendar?: Calendar): Column[] {
  return [
    bySeries("series", countFrom),
    ...steps === undefined ? [] : [byStep("step", steps, countFrom)],
    ...calendar ? [timestamps(spec, steps ?? 1, calendar)] : [],
  ];
}
