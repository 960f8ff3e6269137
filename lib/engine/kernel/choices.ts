/** Follows a tile's choices among branches. `branches.ts` finds them in a graph. */
import { scratch } from "../../random/bits.ts";
import { bytesOf, copyBytes } from "../../tensor/dtype.ts";
import type { Tensor } from "../../tensor/tensor.ts";

/** A branch is taken where one of the tile's indices lies from `low` to `high`. */
export interface Test {
  readonly index: number;
  readonly low: number;
  readonly high: number;
}

/** Where a row of a result lies: at a draw's address, or as a test says. Without one, it needs math. */
export type Route = number | Fork | undefined;

export interface Fork {
  readonly test: Test;
  readonly yes: Route;
  readonly no: Route;
}

function passes({ low, high }: Test, value: number): boolean {
  return value >= low && value <= high;
}

/** For each test, whether any row passes it. */
export function takenBranches(tests: readonly Test[], indices: readonly Int32Array[]): boolean[] {
  const distinct = indices.map((values) => [...new Set(values)]);
  return tests.map((test) => distinct[test.index].some((value) => passes(test, value)));
}

function addressOf(route: Route, indices: readonly Int32Array[], row: number): number | undefined {
  while (typeof route === "object") {
    route = passes(route.test, indices[route.test.index][row]) ? route.yes : route.no;
  }
  return route;
}

/** Adjacent rows from `first` on, which are those of the draw `at` an address. */
interface Run {
  readonly first: number;
  readonly at: number;
}

/** Where a result's rows lie, if each of them is a row of a draw. */
function runsOf(route: Route, indices: readonly Int32Array[], rows: number): Run[] | undefined {
  if (route === undefined) return undefined;
  const runs: Run[] = [];
  for (let row = 0; row < rows; row++) {
    if (row > 0 && indices.every((values) => values[row] === values[row - 1])) continue;
    const at = addressOf(route, indices, row);
    if (at === undefined) return undefined;
    runs.push({ first: row, at });
  }
  return runs;
}

function copyRuns(runs: readonly Run[], { data, shape: [rows] }: Tensor): void {
  const rowBytes = data.byteLength / rows;
  for (const [i, { first, at }] of runs.entries()) {
    const length = ((runs[i + 1]?.first ?? rows) - first) * rowBytes;
    const from = new Uint8Array(scratch.memory.buffer, at + first * rowBytes, length);
    copyBytes(from, bytesOf(data).subarray(first * rowBytes));
  }
}

/** Fills `results` if all their rows are rows of draws, and gives whether it did. */
export function copyRouted(
  routes: readonly Route[],
  indices: readonly Int32Array[],
  results: readonly Tensor[],
): boolean {
  const runs = results.map(({ shape }, i) => runsOf(routes[i], indices, shape[0]));
  if (runs.includes(undefined)) return false;
  for (const [i, result] of results.entries()) copyRuns(runs[i]!, result);
  return true;
}
