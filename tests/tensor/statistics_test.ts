import assert from "node:assert/strict";
import { DTYPES, isFloat } from "../../lib/tensor/dtype.ts";
import {
  finalStatistics,
  mergeStatistics,
  NO_STATISTICS,
  statisticsOf,
} from "../../lib/tensor/statistics.ts";
import { fromNested, fromValues, sliceRows, type Tensor } from "../../lib/tensor/tensor.ts";

const final = (tensor: Tensor) => finalStatistics(statisticsOf(tensor));

function near(actual: number | null, expected: number, tolerance = 1e-11) {
  const error = Math.abs(actual! - expected);
  assert.ok(actual !== null && error <= tolerance * (1 + Math.abs(expected)), `${actual}`);
}

Deno.test("every dtype agrees with two plain passes, around the kernel's block sizes", () => {
  let state = 7;
  const random = () => (state = state * 48271 % 2147483647) / 2147483647;
  for (const dtype of DTYPES) {
    for (const length of [1, 2, 3, 5, 4095, 4096, 4097, 9001]) {
      for (const masked of [false, true]) {
        const values = Array.from({ length }, (_, i) => {
          const odd = isFloat(dtype) && i !== length - 1 && random() < 0.2;
          if (odd) return [NaN, Infinity, -Infinity][i % 3];
          return dtype === "bool" ? random() < 0.3 : random() * 100 - (dtype[0] === "u" ? 0 : 30);
        });
        const hide = (_: unknown, i: number) => Number(i !== length - 1 && random() < 0.3);
        const mask = masked ? Uint8Array.from(values, hide) : undefined;
        const tensor = { ...fromValues(values, dtype), mask };
        const present = Array.from<number | bigint>(tensor.data).map(Number)
          .filter((_, i) => !mask?.[i]);
        const finite = present.filter(Number.isFinite);
        const expected = finite.reduce((a, b) => a + b) / finite.length;
        const { mean, std, ...exact } = final(tensor);
        assert.deepEqual(exact, {
          count: length,
          missing: length - present.length,
          nan: present.filter(Number.isNaN).length,
          infinite: present.filter((x) => Math.abs(x) === Infinity).length,
          min: Math.min(...finite),
          max: Math.max(...finite),
        }, `${dtype} ${length}`);
        near(mean, expected);
        near(std, Math.sqrt(finite.reduce((a, x) => a + (x - expected) ** 2, 0) / finite.length));
      }
    }
  }
});

Deno.test("64-bit extremes are exact, also where differences wrap around", () => {
  const extremes = (values: bigint[], dtype: "int64" | "uint64") => {
    const { min, max } = statisticsOf(fromValues(values, dtype));
    return [min, max];
  };
  const top = 2n ** 63n - 1n;
  const all = 2n ** 64n - 1n;
  const edge = 2n ** 51n;
  assert.deepEqual(extremes([top, -top - 1n], "int64"), [-top - 1n, top]);
  assert.deepEqual(extremes([-top - 1n, top], "int64"), [-top - 1n, top]);
  assert.deepEqual(extremes([0n, all], "uint64"), [0n, all]);
  assert.deepEqual(extremes([all, 0n], "uint64"), [0n, all]);
  for (
    const far of [edge - 1n, edge, edge + 1n, 2n ** 62n, 0x7ff8000000000000n - 0x4338000000000000n]
  ) {
    assert.deepEqual(extremes([0n, far, -far], "int64"), [-far, far]);
  }
  const { min, max, std } = final(fromValues([2n ** 60n + 1n, 2n ** 60n + 3n], "int64"));
  assert.deepEqual([min, max, std], ["1152921504606846977", "1152921504606846979", 1]);
});

Deno.test("the deviation is accurate far from zero, whole or merged", () => {
  const tensor = fromValues(Array.from({ length: 20000 }, (_, i) => 1e9 + i % 2), "float64");
  near(final(tensor).std, 0.5);
  const parts = [[0, 0], [0, 7000], [7000, 20000]].map(([a, b]) => sliceRows(tensor, a, b));
  const merged = parts.map(statisticsOf).reduce(mergeStatistics, NO_STATISTICS);
  near(finalStatistics(merged).std, 0.5);
  assert.equal(merged.mean, 1e9 + 0.5);
});

Deno.test("no finite value gives nulls, and JSON gives the result back", () => {
  const nothing = { min: null, max: null, mean: null, std: null };
  assert.deepEqual(
    final(fromNested([NaN, null, Infinity])),
    { count: 3, missing: 1, nan: 1, infinite: 1, ...nothing },
  );
  assert.deepEqual(
    final(fromNested([])),
    { count: 0, missing: 0, nan: 0, infinite: 0, ...nothing },
  );
  for (const values of [[-0], [1e300, -1e300]]) {
    const result = final(fromValues(values, "float64"));
    assert.deepEqual(JSON.parse(JSON.stringify(result)), result);
  }
});
