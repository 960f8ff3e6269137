import assert from "node:assert/strict";
import { InputError } from "../../lib/errors.ts";
import type { Tensor } from "../../lib/tensor/tensor.ts";
import { numbers, rowsOf } from "../support.ts";

export const formula = (fields: object) => ({ _target_: "datagen.Formula", fields });

/** The rows of a tensor, each flattened, with NaN for what is missing and no negative zero. */
export function linesOf(tensor: Tensor) {
  const values = numbers(tensor).map((x, i) => tensor.mask?.[i] ? NaN : x + 0);
  const width = values.length / tensor.shape[0];
  return Array.from(
    { length: tensor.shape[0] },
    (_, i) => values.slice(i * width, (i + 1) * width),
  );
}

/** The rows of each of `fields`. */
export async function made(fields: object, steps: number, keys = {}, firstRow = 0) {
  const tensors = await rowsOf({ generator: formula(fields), seq_len: steps, ...keys }, firstRow);
  return Object.fromEntries(Object.entries(tensors).map(([name, x]) => [name, linesOf(x)]));
}

/** The first row of `generator`. */
export async function row(generator: unknown, steps: number, keys = {}) {
  const { data } = await rowsOf({ generator, seq_len: steps, ...keys });
  return linesOf(data)[0];
}

export async function refuses(generator: unknown, message: RegExp, keys = {}) {
  await assert.rejects(rowsOf({ generator, seq_len: 6, ...keys }), (error) => {
    assert.ok(error instanceof InputError, String((error as Error).stack));
    assert.match(error.message, message);
    return true;
  });
}
