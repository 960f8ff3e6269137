/** The columns that say where a row belongs: `series`, `step` and `timestamp`. */
import { InputError } from "../../errors.ts";
import { type Calendar, END_OF_TIME } from "../../tensor/calendar.ts";
import { takeArray } from "../bytes.ts";
import type { WriteSpec } from "../format.ts";
import type { Column } from "./table.ts";

type Kind = Exclude<Column["kind"], "field">;

const INDEX = { dtype: "int64", masked: false, lists: [], offset: 0 } as const;

function bySeries(kind: Kind, valueAt: (series: number) => bigint): Column {
  return {
    ...INDEX,
    name: kind,
    kind,
    seriesStride: 1,
    stepStride: 0,
    values({ firstRow, rows }, scratch) {
      const data = takeArray(scratch, "int64", rows) as BigInt64Array;
      for (let i = 0; i < rows; i++) data[i] = valueAt(firstRow + i);
      return { data };
    },
  };
}

function byStep(kind: Kind, steps: number, valueAt: (step: number) => bigint): Column {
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
        for (let i = 0; i < steps; i++) data[i] = valueAt(i);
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
  timeAt(Math.max(0, (timed ? steps : rows ?? 0) - 1));
  // Where a row has no time axis, time runs down the rows.
  return timed ? byStep("timestamp", steps, timeAt) : bySeries("timestamp", timeAt);
}

/** `steps` is undefined where a series takes one row and so has no `step` column. */
export function indexColumns(spec: WriteSpec, steps?: number, calendar?: Calendar): Column[] {
  return [
    bySeries("series", (series) => BigInt(series)),
    ...steps === undefined ? [] : [byStep("step", steps, (step) => BigInt(step))],
    ...calendar ? [timestamps(spec, steps ?? 1, calendar)] : [],
  ];
}
