/** Calls of the eager API and their results, written as JSON so that Python can make them. */
// deno-lint-ignore-file no-explicit-any
import assert from "node:assert/strict";
import { ba, BatchedArray, batchtensor, computation } from "../../lib/batch/mod.ts";
import { isFloat } from "../../lib/tensor/dtype.ts";
import { fromValues, type Tensor } from "../../lib/tensor/tensor.ts";

const SUBJECTS: Record<string, unknown> = {
  ba,
  batchtensor,
  computation,
  plain: new computation.ArrayComputationModel(),
  auto: new computation.AutoComputationModel(),
};

const TOLERANCE: Record<string, number> = { float16: 4e-3, float32: 2e-5, float64: 1e-12 };

function camel(name: string) {
  return name.replace(/_([a-z])/g, (_, letter) => letter.toUpperCase());
}

/** Values may be strings, for NaN, infinities and large integers. Null is a missing value. */
export function tensorOf({ dtype, shape, values, masked }: any): Tensor {
  const parse = isFloat(dtype) ? Number : BigInt;
  const tensor = fromValues(values.map((value: any) => parse(value ?? 0)), dtype, shape);
  return masked ? { ...tensor, mask: Uint8Array.from(values, (x) => Number(x === null)) } : tensor;
}

export function run(expression: any): any {
  if (Array.isArray(expression)) return expression.map(run);
  if (typeof expression !== "object" || expression === null) return expression;
  const { on, get, call, args, inPlace, options, bigint, batchAxis } = expression;
  if (bigint !== undefined) return BigInt(bigint);
  if (options) {
    return Object.fromEntries(Object.entries(options).map(([k, v]) => [camel(k), run(v)]));
  }
  if (!on) {
    const tensor = tensorOf(expression);
    return batchAxis === undefined ? tensor : new BatchedArray(tensor, { batchAxis });
  }
  const subject = typeof on === "string" ? SUBJECTS[on] : run(on);
  if (get) return subject[get];
  const result = subject[camel(call)](...run(args));
  return inPlace ? subject : result;
}

export function assertTensor(actual: Tensor, expected: Tensor) {
  assert.deepEqual([actual.dtype, actual.shape], [expected.dtype, expected.shape]);
  assert.equal(actual.data.length, expected.data.length);
  const tolerance = TOLERANCE[expected.dtype] ?? 0;
  for (const [i, want] of expected.data.entries()) {
    assert.equal(actual.mask?.[i] ?? 0, expected.mask?.[i] ?? 0, `the mask differs at ${i}`);
    const got = actual.data[i];
    if (expected.mask?.[i] || got === want || Object.is(got, want)) continue;
    const gap = Math.abs(Number(got) - Number(want)) / Math.max(1, Math.abs(Number(want)));
    assert.ok(gap < tolerance, `value ${i} is ${got}, not ${want}`);
  }
}

export function assertGives(actual: any, expected: any) {
  if (Array.isArray(expected)) {
    const items = [...actual];
    assert.equal(items.length, expected.length);
    expected.forEach((item, i) => assertGives(items[i], item));
  } else if (expected.indices) {
    assertGives([actual.values, actual.indices], [expected.values, expected.indices]);
  } else if (expected.dtype) {
    assert.equal(actual.batchAxis, expected.batchAxis, "the batch axis differs");
    assertTensor(actual instanceof BatchedArray ? actual.data : actual, tensorOf(expected));
  } else if (actual?.shape) {
    assertTensor(actual, fromValues([expected], actual.dtype, []));
  } else assert.equal(actual, expected);
}

/** Runs `check` on every case, and fails with the first few of those that do not pass. */
export async function checkAll(cases: any[], check: (each: any) => unknown) {
  const failures = [];
  for (const each of cases) {
    try {
      await check(each);
    } catch (error) {
      failures.push(`${(error as Error).message}\n  ${JSON.stringify(each).slice(0, 700)}`);
    }
  }
  assert.ok(cases.length > 0);
  assert.equal(
    failures.length,
    0,
    `${failures.length} failed:\n${failures.slice(0, 12).join("\n")}`,
  );
}
