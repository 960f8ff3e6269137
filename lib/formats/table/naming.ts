/** Gives a table the names, the types and the order that its input's columns had. */
import type { DType } from "../../tensor/dtype.ts";
import type { Index } from "../../time/index.ts";
import { takeArray } from "../bytes.ts";
import type { Renames } from "./renames.ts";
import type { Column } from "./table.ts";

/** The name of a field's columns. An entry of `columns` may speak of it by either of its names. */
export function fieldName(field: string, { namings }: Index, renames: Renames): string | null {
  const own = namings?.get(field)?.name ?? field;
  const byField = renames.of(field, own);
  return renames.mentions(own) ? renames.of(own, byField ?? own) : byField;
}

/** For each named feature of `field`, which goes by `name`: its entry in `columns`, and its column's name. */
export function featureNames(
  field: string,
  name: string,
  features: readonly string[],
  renames: Renames,
): { readonly entry: string; readonly name: string }[] {
  const entries = features.map((feature) => field === "data" ? feature : `${field}_${feature}`);
  // A preset's name for the field gives way to a feature that has it.
  const isKept = name === field || entries.some((entry) => renames.of(entry) === name);
  return entries.map((entry, i) => ({ entry, name: isKept ? entry : `${name}_${features[i]}` }));
}

/** `column` as `dtype`. Its tensor has `features` features, and it shows the one at its offset. */
export function retyped(column: Column, dtype: DType | undefined, features = 1): Column {
  if (dtype === undefined || dtype === column.dtype) return column;
  const { offset, seriesStride, stepStride } = column;
  const isWide = dtype.endsWith("int64");
  return {
    ...column,
    dtype,
    offset: 0,
    seriesStride: seriesStride / features,
    stepStride: stepStride / features,
    values(chunk, scratch) {
      const from = column.values(chunk, scratch);
      const data = takeArray(scratch, dtype, from.data.length / features);
      const mask = from.mask && scratch.take(data.length);
      for (let i = 0; i < data.length; i++) {
        const at = offset + i * features;
        const value = from.mask?.[at] ? 0 : Number(from.data[at]);
        data[i] = isWide ? BigInt(value) : value;
        if (mask) mask[i] = from.mask![at];
      }
      return { data, mask };
    },
  };
}

/** `columns` in the input's order, if it had all of them. */
export function inInputOrder(columns: Column[], { order }: Index): Column[] {
  if (!order || !columns.every(({ name }) => order.includes(name))) return columns;
  return columns.toSorted((a, b) => order.indexOf(a.name) - order.indexOf(b.name));
}
