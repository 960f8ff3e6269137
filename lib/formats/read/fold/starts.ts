/** Holds a column of first times against the calendar that a file's metadata gives. */
import { InputError } from "../../../errors.ts";
import type { Tensor } from "../../../tensor/tensor.ts";
import { calendarOf } from "../../../time/calendar.ts";
import type { Metadata } from "../../table/metadata.ts";

/** Gives a check of the column's cells. Other tools keep the metadata while they change them. */
export function startsCheck({ calendar, fields, index }: Metadata): (starts: Tensor) => void {
  const { at } = calendarOf(calendar!);
  const lateSteps = fields.map(({ align, shape }) => align === "end" ? shape[0] : 1);
  const known = new Set(Array.from({ length: Math.max(...lateSteps) }, (_, step) => at(step)));
  return ({ data }) => {
    if ((data as BigInt64Array).every((time) => known.has(time))) return;
    throw new InputError(`"${index!.timestamp}" has other times than its datagen metadata gives`, {
      hint: "read the table with datagen.LoadSeries",
    });
  };
}
