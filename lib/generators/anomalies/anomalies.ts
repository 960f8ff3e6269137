import * as z from "zod";
import { bounds, full, type Sym } from "../../graph/mod.ts";
import { isFloat } from "../../tensor/dtype.ts";
import { sizeOf } from "../../tensor/tensor.ts";
import { defineGenerator, type GeneratorTarget } from "../define.ts";
import type { Frame } from "../frame.ts";
import type { Fields } from "../kinds.ts";
import { flag, Sequence } from "../params.ts";
import { areApart, injectApart } from "./apart.ts";
import { type Entry, entrySchema, groupsOf } from "./entries.ts";
import { type Names, watchLabels } from "./hidden.ts";
import { inject } from "./inject.ts";
import { KINDS } from "./kinds.ts";
import { type Faulted, kindLabels } from "./labels.ts";
import { observe } from "./observed.ts";
import { place } from "./placement.ts";
import { lengthIn, wishesOf } from "./wishes.ts";

/** The values of `flat` (`[rows, steps, channels]`) with anomalies. */
function withAnomalies(at: Frame, flat: Sym, entries: readonly Entry[]): Faulted {
  const groups = groupsOf(at, entries);
  if (!groups.length || sizeOf(flat.shape) === 0) {
    return { series: flat.unmasked(), kinds: full(flat.shape, 0, "uint8") };
  }
  const observed = observe(flat, at);
  const { summary } = observed;
  const clean = flat.filled(summary.mean);

  const lengths = groups.map(lengthIn);
  const rooms = lengths.map((length) => bounds(length)[1]);
  const wishes = wishesOf(at, groups, lengths, flat.shape[2]);
  const start = place(at, groups, wishes, observed).within(0, at.steps - 1);
  const placed = { groups, rooms, wishes, start };

  if (areApart(groups)) return injectApart(at, clean, observed, placed);
  const { series, changes } = inject(clean, summary, placed);
  const kinds = kindLabels(at, placed, changes, { clean, series, observed: observed.flags });
  return { series: kinds.cast("bool").where(series, clean), kinds };
}

type Schemas = {
  anomalies: z.ZodType<Entry[]>;
  label_kinds: z.ZodType<boolean>;
};

/** The parameters that the generator and the step share. */
export function anomalyParams(): Schemas {
  return {
    anomalies: z.array(entrySchema()).describe(
      `each has a \`kind\` (${Object.keys(KINDS).join(", ")}), a \`length\`, and may have a ` +
        "`position`, `probability`, `channel`, `ramp`, `count` and its kind's parameters",
    ),
    label_kinds: flag.default(false).describe(
      "adds the field `anomaly_kind`: 0 for none, else the kind's place in that list, from 1",
    ),
  };
}

export function namesOf(value: string, prefix: string): Names {
  return {
    value,
    clean: `${prefix}clean`,
    labels: `${prefix}is_anomaly`,
    kinds: `${prefix}anomaly_kind`,
  };
}

/** The sequence `given` with anomalies, and the fields that go with it. */
export function faulted(
  at: Frame,
  given: Sym,
  entries: readonly Entry[],
  labelsKinds: boolean,
  names: Names,
): { value: Sym; others: Fields } {
  const clean = isFloat(given.dtype) ? given : given.cast(at.float);
  const { shape } = clean;
  const flat = clean.reshape([at.rows, at.steps, sizeOf(shape.slice(2))]);
  const dtype = clean.dtype === "float64" ? clean.dtype : at.float;
  const { series, kinds } = withAnomalies(at, flat.cast(dtype), entries);
  const value = series.reshape(shape);
  const others = new Map([[names.clean, clean], [names.labels, kinds.cast("bool").reshape(shape)]]);
  if (labelsKinds) others.set(names.kinds, kinds.cast("int64").reshape(shape));
  watchLabels(at, names);
  return { value: clean.mask ? value.maskedWhere(clean.mask) : value, others };
}

export const anomalies: GeneratorTarget = defineGenerator("timeseries", "datagen.Anomalies", {
  doc: "`generator` with labelled faults, as the fields `value`, `clean` and `is_anomaly`",
  params: () => ({ generator: Sequence.describe("the clean series"), ...anomalyParams() }),
  example: { anomalies: [{ kind: "mean", length: 3n, offset: 2 }] },
  build({ generator, anomalies, label_kinds }, at): Fields {
    const names = namesOf("value", "");
    const { value, others } = faulted(at, at.of(generator), anomalies, label_kinds, names);
    return new Map([[names.value, value], ...others]);
  },
});
