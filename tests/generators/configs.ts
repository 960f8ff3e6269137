/** Short ways to write generator configs, and to read what they make. */
import assert from "node:assert/strict";
import { formatKey, InputError } from "../../lib/errors.ts";
import { numbers, rowsOf } from "../support.ts";

const family = (prefix: string) => (name: string, params: object = {}) => ({
  _target_: `${prefix}.${name}`,
  ...params,
});

export const sequence = family("startorch.sequence");
export const tensor = family("startorch.tensor");
export const onTensor = family("startorch.tensor.transformer");
export const timeseries = family("startorch.timeseries");
export const transformer = family("startorch.transformer");
export const datagen = family("datagen");

export const ARANGE = sequence("Arange");
export const UNIFORM = sequence("RandUniform");
export const filled = (value: unknown, more = {}) => sequence("Full", { value, ...more });
export const fixed = (value: unknown) => tensor("Full", { value });
export const between = (low: number, high: number) => tensor("RandInt", { low, high: high + 1 });
export const series = (generators: object) => timeseries("SequenceTimeSeries", { generators });
/** One row of these steps. */
export const given = (steps: unknown[]) => sequence("VanillaSequenceGenerator", { data: [steps] });

/** The rows of one field, each flattened. */
export async function rows(generator: object, steps: number, keys = {}, field = "data") {
  const made = (await rowsOf({ generator, seq_len: steps, ...keys }))[field];
  const values = numbers(made);
  const width = values.length / made.shape[0];
  return Array.from({ length: made.shape[0] }, (_, i) => values.slice(i * width, (i + 1) * width));
}

/** The dtype and values of a sequence's first row. */
export async function typedRow(generator: object, steps: number) {
  const { data } = await rowsOf({ generator, seq_len: steps });
  return [data.dtype, numbers(data).map((x) => x + 0)];
}

export function assertClose(got: number[], want: number[], tolerance = 1e-5) {
  assert.equal(got.length, want.length);
  const at = want.findIndex((x, i) =>
    !Object.is(x, got[i]) && !(Math.abs(x - got[i]) <= tolerance * (1 + Math.abs(x)))
  );
  assert.equal(at, -1, `value ${at} is ${got[at]}, not ${want[at]}`);
}

/** Asserts that `generator` is refused, and that its parameter `key` is blamed. */
export async function assertRefused(generator: object, key: string, keys = {}) {
  await assert.rejects(rowsOf({ generator, seq_len: 6, size: [2], ...keys }), (error) => {
    assert.ok(error instanceof InputError, String(error));
    assert.equal(formatKey(error.details.key ?? []), `generator.${key}`, error.message);
    return true;
  });
}

export const range = (length: number) => [...Array(length).keys()];
export const mean = (values: number[]) => values.reduce((a, b) => a + b) / values.length;

/** The first row of the target `datagen.NAME`. */
export async function firstRow(name: string, params: object, steps: number, keys = {}) {
  return (await rows(datagen(name, params), steps, keys))[0];
}
