/** The fields that are drawn over another one: flags, the kinds of anomalies, and `clean`. */
import { KINDS } from "../../lib/generators/anomalies/kinds.ts";
import { isStatic } from "./names.ts";
import type { Series } from "./panel.ts";
import type { Positions } from "./positions.ts";
import { type Field, range, take } from "./sample.ts";

/** A field that has panels, and the fields that are drawn in them. */
export interface Marked {
  readonly field: Field;
  readonly clean?: Field;
  readonly kinds?: Field;
  readonly flags: readonly Field[];
}

/** The fields of `datagen.Anomalies`, with the numbers that a split adds. */
const CLEAN = /^clean(_\d+)*$/;
const KIND = /^anomaly_kind(_\d+)*$/;
const IS_ANOMALY = /^is_anomaly(_\d+)*$/;

/** Whether a field marks steps. Floats that are all alike are rather a constant. */
function isFlag(field: Field): boolean {
  const { name, tensor } = field;
  const values = take(tensor, 0, tensor.data.length);
  if (!values.every((value) => !value || value === 1)) return false;
  if (IS_ANOMALY.test(name)) return true;
  // What is 1 all along a row tells rows apart, and not steps.
  if (tensor.shape.length > 1 && values.includes(1) && isStatic(field)) return false;
  if (!tensor.dtype.startsWith("float")) return true;
  return values.includes(0) && values.includes(1);
}

export function withMarks(fields: readonly Field[], { together }: Positions): Marked[] {
  const marks = fields.filter((field) => KIND.test(field.name) || isFlag(field));
  const plain = fields.filter((field) => !marks.includes(field));
  const cleans = new Map<Field, Field>();
  for (const clean of plain.filter(({ name }) => CLEAN.test(name))) {
    const alike = plain.filter((field) =>
      !CLEAN.test(field.name) && together(field, clean) && field.features === clean.features
    );
    const value = alike.find(({ name }) => name === clean.name.replace("clean", "value"));
    // In a file, `value` may have been renamed.
    const renamed = marks.some(({ name }) => IS_ANOMALY.test(name)) ? alike[0] : undefined;
    const owner = value ?? renamed;
    if (owner && !cleans.has(owner)) cleans.set(owner, clean);
  }
  const marked = fields.map((field): Marked => {
    const fits = (mark: Field): boolean =>
      together(mark, field) && [1, field.features].includes(mark.features);
    const own = plain.includes(field) ? marks.filter(fits) : [];
    const kinds = own.find(({ name }) => KIND.test(name));
    return { field, clean: cleans.get(field), kinds, flags: own.filter((flag) => flag !== kinds) };
  });
  const overlaid = marked.flatMap(({ clean, kinds, flags }) => [clean, kinds, ...flags]);
  return marked.filter(({ field }) => !overlaid.includes(field));
}

/** A band for each flag and each kind of anomaly, wherever one of the first `features` has it. */
export function bandsOf(
  { kinds, flags }: Marked,
  row: number,
  features: number,
  positions: Positions,
): Series[] {
  const linesOf = (field: Field): Pick<Series, "x" | "y">[] =>
    range(Math.min(field.features, features)).map((i) => positions.points(field, row, i));
  const where = (lines: Pick<Series, "x" | "y">[], code: number): Pick<Series, "x" | "y"> => ({
    x: lines[0].x,
    y: lines[0].y.map((_, step) => Number(lines.some(({ y }) => y[step] === code))),
  });
  const shown = flags.filter(({ name }) => !kinds || !IS_ANOMALY.test(name));
  const bands = shown.map((flag, colour) => ({
    label: flag.textOf ? `${flag.name} = ${flag.textOf(1)}` : flag.name,
    colour,
    ...where(linesOf(flag), 1),
  }));
  if (!kinds) return bands;
  const lines = linesOf(kinds);
  const codes = [...new Set(lines.flatMap(({ y }) => [...y]))].filter((code) => code > 0);
  return bands.concat(
    codes.sort((a, b) => a - b).map((code) => ({
      label: kinds.textOf?.(code) ?? Object.keys(KINDS)[code - 1] ?? `${kinds.name} = ${code}`,
      colour: bands.length + Math.ceil(code) - 1,
      ...where(lines, code),
    })),
  );
}
