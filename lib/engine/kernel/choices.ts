/** Follows a tile's choices among branches. `branches.ts` finds them in a graph. */
import { scratch } from "../../random/bits.ts";
import { allocate, bytesOf, copyBytes, itemSize, view } from "../../tensor/dtype.ts";
import { sizeOf, type Tensor } from "../../tensor/tensor.ts";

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

/** The result, if each of its rows is a row of a draw. Where all are of one draw, it is lent. */
export function routed(
  route: Route,
  { dtype, shape }: Pick<Tensor, "dtype" | "shape">,
  indices: readonly Int32Array[],
): Tensor | undefined {
  const runs: { readonly first: number; readonly at: number }[] = [];
  for (let row = 0; row < shape[0]; row++) {
    if (row > 0 && indices.every((values) => values[row] === values[row - 1])) continue;
    const at = addressOf(route, indices, row);
    if (at === undefined) return undefined;
    runs.push({ first: row, at });
  }
  const { buffer } = scratch.memory;
  const size = sizeOf(shape);
  if (runs.length === 1) return { dtype, shape, data: view(dtype, buffer, runs[0].at, size) };

  const data = allocate(dtype, size);
  const rowBytes = size / shape[0] * itemSize(dtype);
  for (const [i, { first, at }] of runs.entries()) {
    const rows = (runs[i + 1]?.first ?? shape[0]) - first;
    const from = new Uint8Array(buffer, at + first * rowBytes, rows * rowBytes);
    copyBytes(from, bytesOf(data).subarray(first * rowBytes));
  }
  return { dtype, shape, data };
}
