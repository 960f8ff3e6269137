/** What is drawn, whatever it is drawn on. */

export interface Series {
  readonly label: string;
  /** It ascends along a line. */
  readonly x: Float64Array;
  /** NaN is a gap. */
  readonly y: Float64Array;
  /** A place in the palette, so that a row or a class keeps its colour from panel to panel. */
  readonly colour: number;
}

/** The microseconds by which the wall clock is ahead of `time`. */
export type Offset = (time: number) => number;

export interface Panel {
  readonly title: string;
  readonly xLabel: string;
  readonly series: readonly Series[];
  /** Lines behind the series, which show only where they differ. */
  readonly faint: readonly Series[];
  /** Shaded wherever `y` is 1. */
  readonly bands: readonly Series[];
  /** Whether the series are clouds of points. */
  readonly scatter?: boolean;
  /** Set where `x` is microseconds since 1970. */
  readonly offset?: Offset;
  /** The range of `x`, where it is shared with other panels. */
  readonly span?: readonly [number, number];
}

export interface Figure {
  readonly title: string;
  /** What has been left out. */
  readonly notes: readonly string[];
  readonly panels: readonly Panel[];
}

export const PALETTE_SIZE = 10;

/** One series is named by its panel's title, and more than there are colours can't be told apart. */
export function needsLegend({ series, scatter = false }: Panel): boolean {
  return series.length > 1 && (series.length <= PALETTE_SIZE || scatter);
}

/** The least and the greatest finite value. Of none, they are `Infinity` and `-Infinity`. */
export function boundsOf(lists: readonly ArrayLike<number>[]): [number, number] {
  let low = Infinity;
  let high = -Infinity;
  for (const list of lists) {
    for (let i = 0; i < list.length; i++) {
      if (!Number.isFinite(list[i])) continue;
      low = Math.min(low, list[i]);
      high = Math.max(high, list[i]);
    }
  }
  return [low, high];
}
