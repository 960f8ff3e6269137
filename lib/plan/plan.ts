/** Everything about a job that can be settled, and refused, before a byte is written. */
import { extname } from "node:path";
import type { Device } from "../engine/session.ts";
import { demand, InputError } from "../errors.ts";
import {
  type Format,
  FORMAT_NAMES,
  type FormatName,
  formatOf,
  isDevice,
  loadFormat,
  safeFileName,
  type WriteSpec,
} from "../formats/mod.ts";
import type { Warning } from "../warnings.ts";
import type { Settings } from "./keys/settings.ts";
import { shardRange } from "./keys/shard.ts";
import { isScalar, openRows } from "./open_rows.ts";
import type { Rows } from "./rows.ts";

/** The `output` that means stdout. */
export const STDOUT = "-";

export interface OutputFile {
  readonly path: string;
  readonly spec: WriteSpec;
}

/** A job with all settled: its device, its rows and its files. */
export interface Plan {
  readonly settings: Settings;
  readonly device: Device;
  /** The caller closes them. */
  readonly rows: Rows;
  /** The rows to write. `end` is infinite where `until`, the input or a closed pipe decides it. */
  readonly first: number;
  readonly end: number;
  readonly format: Format;
  /** The output as one path. It differs from `files` where npy takes a file for each field. */
  readonly output: string;
  readonly files: readonly OutputFile[];
  readonly warnings: readonly Warning[];
}

/** Whether only a closed pipe can end the job. */
export function isEndless(
  { end, rows, settings }: Pick<Plan, "end" | "rows" | "settings">,
): boolean {
  const isGenerated = rows.program !== undefined || rows.endless === true;
  return end === Infinity && isGenerated && !settings.until;
}

/** The fewest bytes that one row can take in the plan's files. */
export function leastRowBytes({ files, format }: Plan): number {
  return files.reduce((sum, { spec }) => sum + format.leastRowBytes(spec), 0);
}

function formatFor({ output, format }: Settings, fields: number): FormatName {
  const named = output === undefined ? undefined : formatOf(output);
  const chosen = format ?? named;
  if (chosen) return chosen;
  if (output === undefined || output === STDOUT || isDevice(output)) {
    return fields > 1 ? "npz" : "npy";
  }
  throw new InputError(`the extension of "${output}" names no format`, {
    key: ["output"],
    hint: `end it in one of ${FORMAT_NAMES.map((name) => `.${name}`).join(", ")}, or set format`,
  });
}

function rangeOf({ shard, until }: Settings, { count }: Rows): { first: number; end: number } {
  if (!shard) return { first: 0, end: count ?? Infinity };
  demand(count !== null && !until, "shard", "needs a run whose number of rows is known");
  return shardRange(shard, count);
}

/** `x.npy` as `x.FIELD.npy`. */
function fieldPath(output: string, field: string): string {
  const extension = extname(output);
  return `${output.slice(0, output.length - extension.length)}.${safeFileName(field)}${extension}`;
}

/** The job's `columns`, over the text that a loaded file gave its fields. */
function styledColumns({ columns }: Settings, { styles }: Rows): WriteSpec["columns"] {
  const entries = new Map(columns);
  for (const [name, style] of styles ?? []) {
    const given = entries.get(name);
    if (given === undefined || typeof given === "string") {
      entries.set(name, { ...style, name: given });
    }
  }
  return [...entries];
}

/** `stem` is the path, less its extension, for a job that has no `output`. */
export async function makePlan(settings: Settings, device: Device, stem: string): Promise<Plan> {
  const rows = await openRows(settings, device);
  try {
    const { fields, timed, index } = rows;
    const { compression, layout } = settings;
    const name = formatFor(settings, fields.length);
    const format = await loadFormat(name);
    const output = settings.output ?? `${stem}.${name}`;
    const { first, end } = rangeOf(settings, rows);
    const spec: WriteSpec = {
      format: name,
      fields,
      rows: end === Infinity || settings.until ? null : end - first,
      endless: isEndless({ end, rows, settings }),
      scalar: name.startsWith("np") && isScalar(settings, rows),
      timed,
      piped: output === STDOUT || isDevice(output),
      extension: extname(output).toLowerCase(),
      compression,
      portable: settings.isPortable,
      layout,
      columns: name.startsWith("np") ? settings.columns : styledColumns(settings, rows),
      index,
    };
    const files = name === "npy" && fields.length > 1 && !spec.piped
      ? fields.map((field) => ({
        path: fieldPath(output, field.name),
        spec: { ...spec, fields: [field] },
      }))
      : [{ path: output, spec }];
    const warnings = [...rows.warnings, ...rows.review?.(files) ?? []];
    for (const file of files) format.check(file.spec);
    return { settings, device, rows, first, end, format, output, files, warnings };
  } catch (error) {
    rows.close();
    throw error;
  }
}
