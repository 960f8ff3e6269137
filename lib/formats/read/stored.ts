/** What the `datagen` metadata says of single columns: the codes of texts, and the lengths of lists. */
import { InputError } from "../../errors.ts";
import { allocate } from "../../tensor/dtype.ts";
import { type Shape, sizeOf, type Tensor } from "../../tensor/tensor.ts";
import { attempt } from "../sink/temporary.ts";
import { integerFormat } from "../table/integer_format.ts";
import type { Metadata, StoredField } from "../table/metadata.ts";
import { checkExpansion } from "./data_file.ts";
import type { Conversion } from "./meanings.ts";
import { ABSENT } from "./table.ts";

/** The full shape of cells whose lists at depth `axis` may be shorter. */
export interface Padding {
  readonly shape: Shape;
  readonly axis: number;
  readonly align: "start" | "end";
}

export interface StoredColumn {
  /** Set where its text was made from codes. */
  readonly codes?: Conversion;
  padding(depth: number): Padding | undefined;
}

const UTF8 = new TextDecoder("utf-8", { ignoreBOM: true });

function decoderOf({ name, format, labels }: NonNullable<Metadata["texts"]>[number]): Conversion {
  // The codes of a format may be far apart, and then this has holes.
  const seen = [...labels ?? []];
  const codes = new Map(labels?.map((label, code) => [label, BigInt(code)]));
  const parse = labels ? (text: string) => codes.get(text) : integerFormat(format!).parse;
  let last: { text: string; code: bigint } | undefined;
  const decode = (bytes: Uint8Array): bigint => {
    const text = UTF8.decode(bytes);
    const code = text === last?.text ? last.code : parse(text);
    if (code === undefined) {
      throw new InputError(`column "${name}" holds "${text}", for which its metadata has no code`);
    }
    last = { text, code };
    seen[Number(code)] = text;
    return code;
  };
  const meaning = { kind: "text", labels: seen, categorical: labels !== undefined } as const;
  return { dtype: "int64", meaning, decode, coded: true };
}

/** How many features a field has in a column whose first axis is of features. */
export function featuresOf({ shape, stacked }: Pick<StoredField, "shape" | "stacked">): number {
  return sizeOf(stacked?.as === "flat" ? shape : shape.slice(1));
}

function paddingOf(fields: readonly StoredField[], depth: number): Padding | undefined {
  const [{ shape, stacked, align }] = fields;
  if (!align || !depth || (stacked && stacked.as !== "steps")) return undefined;
  if (!stacked) return { shape: shape.slice(0, depth), axis: 0, align };
  const features = fields.reduce((sum, field) => sum + featuresOf(field), 0);
  return { shape: [features, shape[0]], axis: 1, align };
}

/** The time between the steps of a file's lists, if its `metadata` gives that. */
export function storedFrequency(metadata: string | undefined): string | undefined {
  const stored: Metadata | undefined = attempt(() => JSON.parse(metadata!));
  return stored?.calendar && (stored.calendar.freq ?? "D");
}

/** Looks columns up in `metadata`. One that is missing or broken says nothing of any. */
export function storedColumns(
  metadata: string | undefined,
  align?: Padding["align"],
): (name: string) => StoredColumn {
  const stored: Metadata | undefined = attempt(() => JSON.parse(metadata!));
  if (stored?.version !== 2) return () => ({ padding: () => undefined });
  const fieldsIn = (name: string): StoredField[] =>
    stored.fields.filter(({ columns }) => columns[0] === name)
      .map((field) => ({ ...field, align: field.align && (align ?? field.align) }));
  return (name) => ({
    codes: attempt(() => decoderOf(stored.texts!.find((text) => text.name === name)!)),
    padding: (depth) => attempt(() => paddingOf(fieldsIn(name), depth)),
  });
}

/** Cells of the full shape, masked where short. Cell `i` is `flat` from `bounds[i]` to the next. */
export function padCells(
  flat: Omit<Tensor, "shape">,
  bounds: readonly number[],
  { shape, axis, align }: Padding,
): Tensor {
  const rows = bounds.length - 1;
  const outer = sizeOf(shape.slice(0, axis));
  const inner = sizeOf(shape.slice(axis + 1));
  const room = shape[axis] * inner;
  checkExpansion(flat.data.byteLength, rows * outer * room);
  const data = allocate(flat.dtype, rows * outer * room);
  const mask = new Uint8Array(data.length).fill(ABSENT);
  for (let row = 0; row < rows; row++) {
    // Parquet gives an empty list one null entry, which may be less than a step.
    const length = Math.floor((bounds[row + 1] - bounds[row]) / (outer * inner)) * inner;
    if (length > room) throw new InputError(`a list is longer than its ${shape[axis]} steps`);
    for (let list = 0; list < outer; list++) {
      const from = bounds[row] + list * length;
      const to = (row * outer + list) * room + (align === "end" ? room - length : 0);
      data.set(flat.data.subarray(from, from + length) as never, to);
      if (flat.mask) mask.set(flat.mask.subarray(from, from + length), to);
      else mask.fill(0, to, to + length);
    }
  }
  return { dtype: flat.dtype, shape: [rows, ...shape], data, mask };
}
