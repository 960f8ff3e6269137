import type { FormatName } from "../lib/formats/format.ts";
import { type DataFile, openReader, type Skipped } from "../lib/formats/read/mod.ts";
import { allocate, type DType } from "../lib/tensor/dtype.ts";
import { type FinalStatistics, finalStatistics } from "../lib/tensor/statistics.ts";
import { mergeStatistics, NO_STATISTICS, statisticsOf } from "../lib/tensor/statistics.ts";
import { summary } from "../lib/tensor/summary.ts";
import type { Shape } from "../lib/tensor/tensor.ts";
import { formatWarning, type Warning } from "../lib/warnings.ts";
import { counted, printable } from "./plot/text.ts";
import { print } from "./print.ts";

interface FieldReport {
  readonly name: string;
  readonly dtype: DType;
  /** Of the whole field. */
  readonly shape: Shape;
  readonly statistics: FinalStatistics;
}

/** What `--json` prints. */
export interface Report {
  readonly format: FormatName;
  /** Null where the arrays of an npz file differ in length. */
  readonly rows: number | null;
  readonly fields: readonly FieldReport[];
  readonly skipped: readonly Skipped[];
}

async function measure(file: DataFile): Promise<Report> {
  const { format, fields, arrays, skipped } = file;
  const totals = fields.map(() => NO_STATISTICS);
  let { rows } = file;
  // Arrays are read one by one, so that neither their shapes nor the size of a row matter.
  for (const [i, array] of arrays?.entries() ?? []) {
    for await (const piece of array.values()) {
      totals[i] = mergeStatistics(totals[i], statisticsOf(piece));
    }
  }
  if (!arrays) {
    rows ??= 0;
    for await (const chunk of file.chunks()) {
      for (const [i, part] of chunk.tensors.entries()) {
        totals[i] = mergeStatistics(totals[i], statisticsOf(part));
      }
      rows = chunk.firstRow + chunk.rows;
    }
  }
  const reports = fields.map(({ name, dtype, shape }, i) => ({
    name,
    dtype,
    shape: arrays?.[i].shape ?? [rows!, ...shape],
    statistics: finalStatistics(totals[i]),
  }));
  return { format, rows, fields: reports, skipped };
}

export async function reportOn(path: string, warn?: (warning: Warning) => void): Promise<Report> {
  const file = await openReader(path);
  try {
    const report = await measure(file);
    for (const warning of [...file.doubts ?? [], ...file.warnings ?? []]) warn?.(warning);
    return report;
  } finally {
    file.close();
  }
}

function fieldLine({ dtype, shape, statistics }: FieldReport): string {
  const { min, max, mean, std, missing, nan, infinite } = statistics;
  const short = (value: number | string): number | string =>
    typeof value === "string" || Number.isSafeInteger(value) ? value : Number(value.toPrecision(6));
  const faults = Object.entries({ missing, nan, infinite }).filter(([, count]) => count);
  const figures = [...Object.entries({ min, max, mean, std }), ...faults]
    .flatMap(([key, value]) => value === null ? [] : `${key}=${short(value)}`);
  const type = summary({ dtype, shape, data: allocate(dtype, 0) });
  return [type, ...figures].join(" | ");
}

export function formatReport(name: string, { format, rows, fields, skipped }: Report): string {
  const lines = new Map([
    ...fields.map((field) => [printable(field.name), fieldLine(field)] as const),
    ...skipped.map(({ name, type }) => [printable(name), `not a field | ${type}`] as const),
  ]);
  const size = rows === null ? "arrays of several lengths" : counted(rows, "row");
  return `${printable(name)}: ${format}, ${size}\n${summary(lines, { maxItems: -1 })}`;
}

export async function inspect(file: string, options: { json?: boolean }): Promise<void> {
  const report = await reportOn(file, (warning) => console.error(formatWarning(warning)));
  const name = file === "-" ? "<stdin>" : file;
  print(options.json ? JSON.stringify(report, null, 2) : formatReport(name, report));
}
