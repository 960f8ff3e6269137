/** Rows in memory, for callers that want tensors and no file. */
import type { Job } from "../config/mod.ts";
import { allocateRows } from "../engine/runner.ts";
import type { Device } from "../engine/session.ts";
import { rowBytes } from "../formats/spec.ts";
import type { Registry } from "../registry/mod.ts";
import { nonFiniteTallies } from "../tensor/non_finite.ts";
import type { FieldSpec, Tensor } from "../tensor/tensor.ts";
import type { Index } from "../time/index.ts";
import { spellTally, type Warning } from "../warnings.ts";
import { requireMemory } from "./capacity.ts";
import { onDevice } from "./device.ts";
import { locating, type Settings, settingsOf } from "./keys/settings.ts";
import { isScalar, openRows } from "./open_rows.ts";
import { defaultRegistry } from "./registry.ts";
import type { Rows } from "./rows.ts";

export interface Sample {
  readonly fields: readonly FieldSpec[];
  readonly tensors: Tensor[];
  readonly index: Index;
  /** A tensor for each column of the index. */
  readonly indexTensors: Tensor[];
  readonly warnings: readonly Warning[];
  readonly timed: boolean;
  /** Whether the one row is the whole tensor, which has no axis of rows. */
  readonly scalar?: boolean;
}

/** The first rows of a run, `limit` at most. */
export async function sample(settings: Settings, limit = Infinity): Promise<Sample> {
  const open = async (device: Device): Promise<{ rows: Rows }> => ({
    rows: await openRows(settings, device),
  });
  const { rows } = await onDevice(settings, open, { limit });
  try {
    const { fields, timed, index } = rows;
    const wanted = Math.min(limit, rows.count ?? Infinity);
    if (rows.program || rows.endless || rows.count !== null) {
      requireMemory(wanted * rowBytes(rows), "the result");
    }
    let all = allocateRows([...fields, ...index.columns], 0);
    for await (const first of rows.read(0, Math.max(1, wanted))) {
      all = first;
      break;
    }
    const tallies = [...rows.tallies.take(), ...nonFiniteTallies(fields, all)];
    return {
      fields,
      tensors: all.slice(0, fields.length),
      index,
      indexTensors: all.slice(fields.length),
      timed,
      scalar: isScalar(settings, rows),
      warnings: [...rows.warnings, ...tallies.map(spellTally)],
    };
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
