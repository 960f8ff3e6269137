/** Calls of the eager API and their results, written as JSON so that Python can make them. */
import assert from "node:assert/strict";
import { ba, BatchedArray, batchtensor, computation } from "../../lib/batch/mod.ts";
import { type DType, isFloat } from "../../lib/tensor/dtype.ts";
import { fromValues, type Tensor } from "../../lib/tensor/tensor.ts";

/** Values may be strings, for NaN, infinities and large integers. Null is a missing value. */
interface WrittenTensor {
  dtype: DType;
  shape: number[];
  values: (number | string | boolean | null)[];
  masked?: boolean;
  batchAxis?: number;
}

/** A call or a property of the subject `on`; else options, a bigint or a tensor. */
interface Expression extends WrittenTensor {
  on?: unknown;
  get?: string;
  call: string;
  args: unknown[];
  inPlace?: boolean;
  options?: object;
  bigint?: string | number;
}

interface Case {
  run: unknown;
  gives: unknown;
}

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

export function tensorOf({ dtype, shape, values, masked }: WrittenTensor): Tensor {
  const parse = isFloat(dtype) ? Number : BigInt;
  const tensor = fromValues(values.map((value) => parse(value ?? 0)), dtype, shape);
  return masked ? { ...tensor, mask: Uint8Array.from(values, (x) => Number(x === null)) } : tensor;
}

export function run(expression: unknown): unknown {
  if (Array.isArray(expression)) return expression.map(run);
  if (typeof expression !== "object" || expression === null) return expression;
  const written = expression as Expression;
  const { on, get, call, args, inPlace, options, bigint, batchAxis } = written;
  if (bigint !== undefined) return BigInt(bigint);
  if (options) {
    return Object.fromEntries(Object.entries(options).map(([k, v]) => [camel(k), run(v)]));
  }
  if (!on) {
    const tensor = tensorOf(written);
    return batchAxis === undefined ? tensor : new BatchedArray(tensor, { batchAxis });
  }
  const subject = (typeof on === "string" ? SUBJECTS[on] : run(on)) as Record<string, unknown>;
  if (get) return subject[get];
  const method = subject[camel(call)] as (...args: unknown[]) => unknown;
  const result = method.apply(subject, args.map(run));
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

export function assertGives(actual: unknown, expected: unknown) {
  const got = actual as Record<string, unknown>;
  const want = expected as Record<string, unknown>;
  if (Array.isArray(expected)) {
    const items = [...actual as Iterable<unknown>];
    assert.equal(items.length, expected.length);
    expected.forEach((item, i) => assertGives(items[i], item));
  } else if (want.indices) {
    assertGives([got.values, got.indices], [want.values, want.indices]);
  } else if (want.dtype) {
    assert.equal(got.batchAxis, want.batchAxis, "the batch axis differs");
    const tensor = actual instanceof BatchedArray ? actual.data : actual as Tensor;
    assertTensor(tensor, tensorOf(expected as WrittenTensor));
  } else if (got?.shape) {
    const tensor = actual as Tensor;
    assertTensor(tensor, fromValues([expected as number], tensor.dtype, []));
  } else assert.equal(actual, expected);
}

/** Runs `check` on every case, and fails with the first few of those that do not pass. */
export async function checkAll(cases: Case[], check: (each: Case) => unknown) {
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
