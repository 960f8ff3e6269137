import assert from "node:assert/strict";
import { toNested } from "../../../lib/tensor/tensor.ts";
import { rowsOf } from "../../support.ts";
import {
  ARANGE,
  assertRefused,
  between,
  filled,
  fixed,
  given,
  range,
  rows,
  sequence,
  series,
  timeseries,
} from "../configs.ts";

/** Each field's first row. Missing values are null. */
async function fields(generator: object, steps: number) {
  return Object.entries(await rowsOf({ generator, seq_len: steps }))
    .map(([name, field]) => [name, (toNested(field) as unknown[]).flat(3)]);
}

Deno.test("Merge keeps the earliest events, ties in order, and every key", async () => {
  const generators = [
    series({ time: given([1, 3, 5, 7]), id: given([10n, 11n, 12n, 13n]) }),
    series({ time: given([3, 2, 9, 9]), id: given([20n, 21n, 22n, 23n]), extra: ARANGE }),
  ];
  assert.deepEqual(await fields(timeseries("Merge", { generators }), 4), [
    ["time", [1, 2, 3, 3]],
    ["id", [10n, 21n, 11n, 20n]],
    ["extra", [null, 1n, null, 0n]],
  ]);
});

Deno.test("Merge sees only the events of one drawn period", async () => {
  const source = series({ time: sequence("Neg", { generator: ARANGE }) });
  const merged = timeseries("Merge", { generators: [source, source] });
  const periodic = timeseries("Periodic", { timeseries: merged, period: between(3, 4) });
  const made = await rows(periodic, 4, { num_batches: 30 }, "time");
  assert.deepEqual(new Set(made.map(String)), new Set(["-2,-2,-1,-2", "-3,-3,-2,-2"]));
});

Deno.test("MixedTimeSeries swaps two fields at odd steps", async () => {
  const generator = series({ a: filled(0.5), b: filled(2), c: ARANGE });
  assert.deepEqual(
    await fields(timeseries("MixedTimeSeries", { generator, key1: "a", key2: "b" }), 3),
    [["a", [0.5, 2, 0.5]], ["b", [2, 0.5, 2]], ["c", range(3).map(BigInt)]],
  );
});

Deno.test("Concatenate keeps the later of two fields with one name", async () => {
  const generators = [
    timeseries("VanillaTimeSeriesGenerator", { data: { a: [[1, 2]], b: [[3n, 4n]] } }),
    timeseries("TensorTimeSeries", { generators: { a: fixed(9) }, size: [2] }),
  ];
  assert.deepEqual(await fields(timeseries("Concatenate", { generators }), 1), [
    ["a", [9, 9]],
    ["b", [3n]],
  ]);
});

Deno.test("bad time series parameters are named", async () => {
  const generator = series({ a: ARANGE, wide: filled(1, { feature_size: 2 }) });
  await assertRefused(timeseries("Merge", { generators: [generator] }), "time_key");
  await assertRefused(
    timeseries("Merge", { generators: [generator], time_key: "wide" }),
    "time_key",
  );
  await assertRefused(timeseries("MixedTimeSeries", { generator, key1: "x", key2: "a" }), "key1");
  await assertRefused(
    timeseries("MixedTimeSeries", { generator, key1: "a", key2: "wide" }),
    "key2",
  );
  await assertRefused(timeseries("VanillaTimeSeriesGenerator", { data: { a: [1, 2] } }), "data.a");
});
