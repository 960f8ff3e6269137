/** Small tables whose index has something to say. */
import { fromNested, type Nested, type Tensor } from "../../lib/tensor/tensor.ts";
import type { Index, IndexColumn } from "../../lib/time/index.ts";
import type { Fields, Options } from "./support.ts";

export type Own = [Pick<IndexColumn, "name" | "role" | "meaning">, Tensor];

export const PARIS = {
  kind: "list",
  zone: "Europe/Paris",
  times: hours("2024-03-31T00:00Z"),
} as const;

function hours(first: string) {
  return BigInt64Array.from([0, 1, 2], (hour) => BigInt(Date.parse(first) + hour * 3600e3) * 1000n);
}

export function integers(nested: Nested) {
  return fromNested(nested, "int64");
}

export function indexed(index: Partial<Index>, ...own: Own[]): Options {
  const columns = own.map(([column, { dtype, shape, mask }]) => (
    { ...column, dtype, shape: shape.slice(1), masked: mask !== undefined }
  ));
  return { index: { timelines: [], ...index, columns }, indexTensors: own.map(([, x]) => x) };
}

/** Three series of 2, 0 and 3 steps that end together. The last has a missing value. */
export const RAGGED: Fields = {
  y: fromNested([[[null], [1], [2]], [[null], [null], [null]], [[3], [null], [5]]]),
  kind: fromNested([
    [[null, null], [0, 1], [1, 1]],
    [[null, null], [null, null], [null, null]],
    [[2, 0], [0, null], [1, 2]],
  ], "int8"),
};

export const RAGGED_INDEX = indexed(
  { calendar: PARIS, timelines: [{ fields: ["y", "kind"], shape: [3], columns: [0] }] },
  [{ name: "absent", role: "absent" }, fromNested([[1, 0, 0], [1, 1, 1], [0, 0, 0]], "bool")],
);

export const NAMES: Options["columns"] = [
  ["series", { name: "store", format: "s{:02d}" }],
  ["kind", { labels: ["low", '=é,"', "high", "unused"] }],
];

const DAY = 86_400e6;

export const LOADED: Fields = { y: fromNested([[1, 2], [3, 4], [5, 6]]) };

/** As a file with text ids, a category, a date and a note for each step gives it. */
export const LOADED_INDEX = indexed(
  {
    calendar: { kind: "micros" },
    timelines: [{ fields: ["y"], shape: [2], columns: [3, 4] }],
    names: { series: "shop", step: null, timestamp: "day" },
  },
  [
    {
      name: "shop",
      role: "id",
      meaning: { kind: "text", labels: ["c", "b", "a"], categorical: false },
    },
    integers([2, 0, 1]),
  ],
  [
    {
      name: "size",
      role: "carried",
      meaning: { kind: "text", labels: ["S", "M", "L"], categorical: true },
    },
    integers([2, null, 0]),
  ],
  [
    { name: "opened", role: "carried", meaning: { kind: "time", dateOnly: true } },
    integers([-DAY, 0, null]),
  ],
  [
    { name: "price", role: "carried" },
    fromNested([[0.5, null], [1.5, 2.5], [3.5, 4.5]], "float64"),
  ],
  [{ name: "places", role: "places" }, integers([[0, DAY], [DAY, 3 * DAY], [0, DAY]])],
);
