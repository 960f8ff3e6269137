/** What the rows are called. */
import { textOf } from "../../lib/formats/table/texts.ts";
import { sizeOf } from "../../lib/tensor/tensor.ts";
import type { IndexColumn } from "../../lib/time/index.ts";
import { type Field, range, type Sample } from "./sample.ts";

/** The text of the codes of `name`, where `columns` gives it labels or a format. */
export function styleOf({ columns = [] }: Sample, name: string): Field["textOf"] {
  const style = columns.find(([from]) => from === name)?.[1];
  return style && typeof style === "object" ? textOf(style, name)?.of : undefined;
}

/** The name that `columns` gives to one field alone. */
export function renamed({ columns = [] }: Sample, field: string): string | undefined {
  const names = columns.map(([, to]) => typeof to === "string" ? to : to?.name);
  const name = names[columns.findIndex(([from]) => from === field)];
  return names.indexOf(name) === names.lastIndexOf(name) ? name : undefined;
}

function meaningOf({ meaning }: IndexColumn): Field["textOf"] {
  return meaning?.kind === "text" ? (code) => meaning.labels[Number(code)] : undefined;
}

/** The different values that a row has. */
function codesOf(
  { tensor: { data, mask }, steps, features }: Field,
  row: number,
): (number | bigint)[] {
  const size = steps * features;
  const codes = new Set<number | bigint>();
  for (let at = row * size; at < (row + 1) * size; at++) {
    if (!mask?.[at]) codes.add(data[at]);
  }
  return [...codes];
}

export function isStatic(field: Field): boolean {
  return range(field.tensor.shape[0]).every((row) => codesOf(field, row).length <= 1);
}

/** Whether a field is text that stays the same all along each row, such as a store's region. */
export function isStaticText(field: Field): boolean {
  return field.textOf !== undefined && isStatic(field);
}

/** The text columns of a loaded file, as fields. */
function carriedTexts({ index, indexTensors = [] }: Sample): Field[] {
  return indexTensors.flatMap((tensor, i) => {
    const column = index!.columns[i];
    const { name, role, shape } = column;
    if (role !== "carried") return [];
    return [{ name, tensor, steps: sizeOf(shape), features: 1, textOf: meaningOf(column) }];
  });
}

function idOf(sample: Sample, row: number): string {
  const { index, indexTensors } = sample;
  const at = index?.columns.findIndex(({ role }) => role === "id") ?? -1;
  const style = styleOf(sample, index?.names?.series ?? "series") ?? styleOf(sample, "series");
  if (at < 0 || indexTensors![at].mask?.[row]) return style?.(row) ?? `row ${row}`;
  const column = index!.columns[at];
  const code = indexTensors![at].data[row];
  return (meaningOf(column) ?? style)?.(code) ?? `${column.name} ${code}`;
}

/** Each row's id, and after it what `statics` say of the row: `store_007 (north)`. */
export function rowNames(sample: Sample, statics: readonly Field[], rows: number): string[] {
  const texts = [...statics, ...carriedTexts(sample).filter(isStaticText)];
  return range(rows).map((row) => {
    const traits = texts.flatMap((field) => codesOf(field, row).map((code) => field.textOf!(code)));
    const id = idOf(sample, row);
    return traits.length ? `${id} (${traits.join(", ")})` : id;
  });
}
