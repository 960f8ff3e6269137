/** Rows in memory, for callers that want tensors and no file. */
import { allocateRows, Runner } from "../engine/runner.ts";
import type { Device } from "../engine/session.ts";
import { itemSize } from "../tensor/dtype.ts";
import { type FieldSpec, sizeOf, type Tensor } from "../tensor/tensor.ts";
import { requireMemory } from "./capacity.ts";
import { plan, type Recipe } from "./plan.ts";

export interface Sample {
  readonly fields: readonly FieldSpec[];
  readonly tensors: readonly Tensor[];
  readonly timed: boolean;
}

/** The first rows of `recipe`: as many as `rows` says, given those of one batch. */
export async function sample(
  recipe: Recipe,
  device: Device,
  rows: (batchRows: number) => number,
): Promise<Sample> {
  const { program, batchRows, timed } = plan(recipe, device), { fields } = program;
  const rowBytes = fields.reduce((sum, x) => sum + itemSize(x.dtype) * sizeOf(x.shape), 0);
  requireMemory(rows(batchRows) * rowBytes, "the result");
  const runner = await Runner.open(program, device);
  try {
    const tensors = allocateRows(fields, rows(batchRows));
    runner.fill(0, tensors);
    return { fields, tensors, timed };
  } finally {
    runner.close();
  }
}
