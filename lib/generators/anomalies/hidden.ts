/** Anomalies that the steps of a run hide afterwards, by masking or rounding their values. */
import { apply, concat, full, type Sym } from "../../graph/mod.ts";
import { sameShape } from "../../tensor/tensor.ts";
import type { Frame } from "../frame.ts";
import type { Fields } from "../kinds.ts";
import type { Tallier } from "../trace.ts";
import { any } from "./flags.ts";

/** bool `[rows, steps]`: the stretches of `labelled` steps in which none `shows`. */
function hiddenSteps(labelled: Sym, shows: Sym): Sym {
  const [rows, steps] = labelled.shape;
  const previous = concat([full([rows, 1], false), labelled.slice(1, 0, -1)], 1);
  // Each row numbers its stretches from 1, and its steps that do not show write to number 0.
  const stretch = labelled.and(previous.not()).cast("int32").cumsum(1);
  const none = full([rows, steps + 1], false);
  const marks = [none, stretch.mul(shows), full([rows, steps], true)];
  const shown = apply("ScatterElements", marks, none, { axis: 1 });
  return labelled.and(shown.takeAlong(stretch, 1).not());
}

/** The names of the fields that go with a series that has anomalies. */
export interface Names {
  readonly value: string;
  readonly clean: string;
  readonly labels: string;
  readonly kinds: string;
}

/**
 * `fields`, which steps have made of `source`, without the labels that no longer mark any change.
 * Where the steps also moved the labels, a stretch may no longer be one anomaly, so it only warns.
 */
function withoutHidden(names: Names, source: Fields, fields: Fields, at: Tallier): Fields {
  const labels = fields.get(names.labels);
  const value = fields.get(names.value);
  if (!source.has(names.clean) || !source.has(names.labels)) return fields;
  if (labels?.dtype !== "bool" || !value || value === source.get(names.value)) return fields;
  const { shape } = labels;
  if (labels.rank < 2 || shape.includes(0) || !sameShape(value.shape, shape)) return fields;
  const clean = fields.get(names.clean);
  const comparable = clean && sameShape(clean.shape, shape);
  const differs = comparable ? value.unmasked().ne(clean.unmasked()) : full(shape, true);
  const visible = value.mask ? differs.and(value.mask.not()) : differs;
  const byStep = (x: Sym): Sym => any(x.reshape([shape[0], shape[1], -1]), 2).squeeze(2);
  const marked = labels.unmasked();
  const hidden = hiddenSteps(byStep(marked), byStep(marked.and(visible)));
  const inPlace = labels.node === source.get(names.labels)!.node;
  at.tally(
    any(hidden, 1),
    "generator",
    "in {count} rows the transforms or dtype hide a whole anomaly" +
      (inPlace ? ", which is left unlabelled" : ", whose label marks no change"),
    "put missing values in the generator of datagen.Anomalies, and make anomalies outlast rounding",
  );
  if (!inPlace) return fields;
  const kept = hidden.not().toRank(labels.rank);
  const result = new Map(fields);
  for (const name of [names.labels, names.kinds]) {
    const x = fields.get(name);
    if (!x || !sameShape(x.shape, shape)) continue;
    const cleared = x.dtype === "bool" ? x.unmasked().and(kept) : x.unmasked().mul(kept);
    result.set(name, x.mask ? cleared.maskedWhere(x.mask) : cleared);
  }
  return result;
}

/** Has the run take the labels off the anomalies that its later steps hide. */
export function watchLabels(at: Frame, names: Names): void {
  at.trace.reviews.set(names.labels, (...given) => withoutHidden(names, ...given));
}
