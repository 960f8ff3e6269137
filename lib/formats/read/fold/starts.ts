/** Holds a column of first times against the calendar that a file's metadata gives. */
import { InputError } from "../../../errors.ts";
import type { Tensor } from "../../../tensor/tensor.ts";
import { calendarOf } from "../../../time/calendar.ts";
import type { Metadata } from "../../table/metadata.ts";

/** Gives a check of the column's cells. Other tools keep the metadata while they change them. */
export function startsCheck({ calendar, index }: Metadata): (starts: Tensor) => void {
  const first = calendarOf(calendar!).at(0);
  return ({ data }) => {
    if ((data as BigInt64Array).every((time) => time === first)) return;
    throw new InputError(`"${index!.timestamp}" has other times than its datagen metadata gives`, {
      hint: "read the table with datagen.LoadSeries",
    });
  };
}
