/** The columns that say where a row belongs: `series`, `step` and `timestamp`. */
import type { Data } from "../../tensor/dtype.ts";
import type { Index } from "../../time/index.ts";
import { takeArray } from "../bytes.ts";
import { wordsOf } from "./cells.ts";
import type { Renames } from "./renames.ts";
import { indexView } from "./sources.ts";
import type { Column } from "./table.ts";

type Kind = Exclude<Column["kind"], "field">;
/** Fills int64 `data` with the values of the series, or the steps, from `first` on. */
type Fill = (first: number, data: Data) => void;

const INDEX = { dtype: "int64", masked: false, lists: [], offset: 0, ascending: true } as const;

/** The integers from `first` on. Written as halves, since a BigInt for each would be slow. */
function countFrom(first: number, data: Data): void {
  const words = wordsOf(data);
  for (let i = 0; i < data.length; i++) {
    words[2 * i] = first + i;
    words[2 * i + 1] = (first + i) / 2 ** 32;
  }
}

export function bySeries(kind: Kind, fill: Fill): Column {
  return {
    ...INDEX,
    name: kind,
    kind,
    seriesStride: 1,
    stepStride: 0,
    values({ firstRow, rows }, scratch) {
      const data = takeArray(scratch, "int64", rows);
      fill(firstRow, data);
      return { data };
    },
  };
}

export function byStep(kind: Kind, steps: number, fill: Fill): Column {
  let data: BigInt64Array | undefined;
  return {
    ...INDEX,
    name: kind,
    kind,
    seriesStride: 0,
    stepStride: 1,
    values() {
      if (!data) {
        data = new BigInt64Array(steps);
        fill(0, data);
      }
      return { data };
    },
  };
}

/** What each series is called: its id if it was loaded with one, else its number. */
export function seriesColumn(index: Index): Column {
  const id = index.columns.findIndex(({ role }) => role === "id");
  if (id < 0) return bySeries("series", countFrom);
  const view = indexView(index, id);
  return view.masked || view.dtype !== "int64" ? view : { ...view, kind: "series" };
}

export function stepColumn(steps: number): Column {
  return byStep("step", steps, countFrom);
}

/** `column` under its name in the table, unless it is left out. `taken` has the other names. */
export function named(
  role: Kind,
  column: Column,
  { names }: Index,
  taken: ReadonlySet<string>,
  renames: Renames,
): Column[] {
  // A field keeps its name, and the index column steps aside.
  const free = (name: string): string => taken.has(name) ? free(`_${name}`) : name;
  const own = free(names?.[role] ?? role);
  const entries = [own, free(role)].filter((name) => renames.mentions(name));
  if (names?.[role] === null && entries.length === 0) return [];
  const name = entries.reduceRight<string | null>(
    (name, from) => renames.of(from, name ?? own),
    own,
  );
  return name === null ? [] : [renames.style({ ...column, name }, ...entries)];
}
