/** Rows in memory, for callers that want tensors and no file. */
import type { Job } from "../config/mod.ts";
import { chooseDevice } from "../engine/device.ts";
import { allocateRows } from "../engine/runner.ts";
import type { Registry } from "../registry/mod.ts";
import { itemSize } from "../tensor/dtype.ts";
import { type FieldSpec, sizeOf, type Tensor } from "../tensor/tensor.ts";
import { requireMemory } from "./capacity.ts";
import { locating, type Settings, settingsOf } from "./keys/settings.ts";
import { isScalar, openRows } from "./open_rows.ts";
import { defaultRegistry } from "./registry.ts";

export interface Sample {
  readonly fields: readonly FieldSpec[];
  readonly tensors: Tensor[];
  readonly timed: boolean;
  /** Whether the one row is the whole tensor, which has no axis of rows. */
  readonly scalar?: boolean;
}

/** The first rows of a run, `limit` at most. */
export async function sample(settings: Settings, limit = Infinity): Promise<Sample> {
  const rows = await openRows(settings, await chooseDevice(settings.device));
  try {
    const { fields, timed } = rows;
    const wanted = Math.min(limit, rows.count ?? Infinity);
    const rowBytes = fields.reduce((sum, x) => sum + itemSize(x.dtype) * sizeOf(x.shape), 0);
    if (rows.program) requireMemory(wanted * rowBytes, "the result");
    for await (const tensors of rows.read(0, Math.max(1, wanted))) {
      return { fields, tensors, timed, scalar: isScalar(settings, rows) };
    }
    return { fields, tensors: allocateRows(fields, 0), timed };
  } finally {
    rows.close();
  }
}

export function sampleJob(
  job: Job,
  rows: number,
  registry: Registry = defaultRegistry,
): Promise<Sample> {
  return locating(job, () => sample(settingsOf(job, registry), rows));
}
