/** Series as panels of lines. */
import { bandsOf, type Marked, withMarks } from "./marks.ts";
import { boundsOf, type Panel, type Series } from "./panel.ts";
import type { Positions } from "./positions.ts";
import { type Field, range } from "./sample.ts";

export const MAX_FEATURES = 6;
/** The least share of a panel's height that a line must take, and of its width. */
const LEAST_HEIGHT = 1 / 6;
const LEAST_WIDTH = 1 / 20;

/** Whether each of these ranges can still be seen on an axis that holds them all. */
function canShare(bounds: readonly (readonly [number, number])[], least: number): boolean {
  const [low, high] = boundsOf(bounds);
  return bounds.every(([from, to]) => to <= from || to - from >= least * (high - low));
}

/** Groups of lines, none of which flattens another of its group. */
function byScale(lines: readonly Series[]): Series[][] {
  const bounds = new Map(lines.map((line) => [line, boundsOf([line.y])]));
  const groups: Series[][] = [];
  for (const line of lines) {
    const fitting = groups.find((group) =>
      canShare([...group, line].map((each) => bounds.get(each)!), LEAST_HEIGHT)
    );
    if (fitting) fitting.push(line);
    else groups.push([line]);
  }
  return groups;
}

type Content = Pick<Panel, "title" | "series" | "faint" | "bands">;

/** The rows of a field together; or, where that would be a tangle, each row alone. */
function contentsOf(marked: Marked, names: readonly string[], positions: Positions): Content[] {
  const { field, clean, kinds, flags } = marked;
  const { title = field.name } = field;
  const titleOf = (name: string): string => name ? `${title}, ${name}` : title;
  if (field.features === 1 && !flags.length && !clean && !kinds && names.length > 1) {
    const lines = names.map((label, row) => ({
      label,
      colour: row,
      ...positions.points(field, row),
    }));
    return byScale(lines).map((series) => ({
      title: titleOf(series.length === 1 ? series[0].label : ""),
      series,
      faint: [],
      bands: [],
    }));
  }
  const features = range(Math.min(field.features, MAX_FEATURES));
  return names.map((name, row) => {
    const line = (of: Field, i: number, label: string): Series => ({
      label,
      colour: i,
      ...positions.points(of, row, i),
    });
    return {
      title: titleOf(name),
      series: features.map((i) =>
        line(field, i, field.features > 1 ? `${field.name}[${i}]` : field.name)
      ),
      faint: clean ? features.map((i) => line(clean, i, clean.name)) : [],
      bands: bandsOf(marked, row, MAX_FEATURES, positions),
    };
  });
}

/** `names` has an entry for each row. The panels share their horizontal axis where they can. */
export function linePanels(
  fields: readonly Field[],
  names: readonly string[],
  positions: Positions,
): Panel[] {
  const { xLabel, offset } = positions;
  const contents = withMarks(fields, positions).flatMap((each) =>
    contentsOf(each, names, positions)
  );
  const spans = contents.map(({ series }) => boundsOf(series.map(({ x }) => x)));
  const span = canShare(spans, LEAST_WIDTH) ? boundsOf(spans) : undefined;
  return contents.map((content) => ({ ...content, xLabel, offset, span }));
}
