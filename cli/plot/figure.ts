/** Decides what to draw of some rows. */
import { InputError } from "../../lib/errors.ts";
import { sizeOf } from "../../lib/tensor/tensor.ts";
import { linePanels, MAX_FEATURES } from "./lines.ts";
import { isStaticText, renamed, rowNames, styleOf } from "./names.ts";
import type { Figure, Panel, Series } from "./panel.ts";
import { alongSteps, downRows } from "./positions.ts";
import { type Field, kindOf, type Sample } from "./sample.ts";
import { scatterPanel } from "./scatter.ts";
import { counted, printable } from "./text.ts";

const MAX_PANELS = 12;

/** Some panels, and the fields that they show. */
type Drawn = [Panel[], used: readonly Field[]];

function seriesPanels(sample: Sample, all: Field[], fields: Field[], rows: number): Drawn {
  const statics = all.filter(isStaticText);
  const stepped = fields.filter(({ tensor }) => tensor.shape.length > 1);
  const changing = stepped.filter((field) => !statics.includes(field));
  const drawn = changing.length ? changing : stepped;
  const names = rowNames(sample, statics, rows);
  const isNameless = rows === 1 && names[0] === "row 0";
  const panels = linePanels(drawn, isNameless ? [""] : names, alongSteps(sample, drawn));
  return [panels, [...drawn, ...statics]];
}

function panelsOf(sample: Sample, all: Field[], fields: Field[], rows: number): Drawn {
  const specs = fields.map(({ name }) => sample.fields.find((spec) => spec.name === name)!);
  const kind = kindOf({ ...sample, fields: specs });
  const lone = fields.length === 1 && sizeOf(specs[0].shape) === 1;
  if (kind === "steps" || lone) {
    const alongRows = fields.map((field) => ({ ...field, steps: field.tensor.shape[0] }));
    return [linePanels(alongRows, [""], downRows(sample, rows)), fields];
  }
  if (kind === "series") return seriesPanels(sample, all, fields, rows);
  const [panel, used] = scatterPanel(fields, rows);
  return [[panel], used];
}

/** Any of a panel's text may be a user's. */
function printablePanel(panel: Panel): Panel {
  const named = (series: Series): Series => ({ ...series, label: printable(series.label) });
  return {
    ...panel,
    title: printable(panel.title),
    xLabel: printable(panel.xLabel),
    series: panel.series.map(named),
    faint: panel.faint.map(named),
    bands: panel.bands.map(named),
  };
}

export function figureOf(title: string, sample: Sample): Figure {
  const all = sample.tensors.map((tensor, i): Field => ({
    name: sample.fields[i].name,
    title: renamed(sample, sample.fields[i].name),
    tensor,
    steps: tensor.shape[1] ?? 1,
    features: sizeOf(tensor.shape.slice(2)),
    textOf: styleOf(sample, sample.fields[i].name),
  })).filter(({ tensor }) => tensor.data.length);
  const fields = sample.chosen?.flatMap((name) => all.filter((each) => each.name === name)) ?? all;
  if (!fields.length) throw new InputError("it has no values to draw", { place: { file: title } });
  const rows = Math.min(...fields.map(({ tensor }) => tensor.shape[0]));
  const [panels, used] = panelsOf(sample, all, fields, rows);
  const unused = fields.filter((field) => !used.includes(field)).map(({ name }) => name);
  const notes = [
    sample.extent ?? counted(rows, "row"),
    used.some(({ features }) => features > MAX_FEATURES) && `the first ${MAX_FEATURES} features`,
    panels.length > MAX_PANELS && `the first ${MAX_PANELS} of ${panels.length} panels`,
    unused.length > 0 && `not drawn: ${unused.join(", ")}`,
  ].filter((note) => note !== false);
  return {
    title: printable(title),
    notes: notes.map(printable),
    panels: panels.slice(0, MAX_PANELS).map(printablePanel),
  };
}
