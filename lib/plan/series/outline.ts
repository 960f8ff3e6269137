/** How many rows and steps a job that loads series has, and what to warn of in that. */
import { demand } from "../../errors.ts";
import type { Warning } from "../../warnings.ts";
import type { Settings } from "../keys/settings.ts";
import { extent } from "../trace.ts";
import type { Outline } from "./compile.ts";
import { indexOf } from "./index.ts";
import { requireMatching, type Source } from "./sources.ts";
import { givesRows, isResampled } from "./target.ts";

/** Padding is warned of where there are this many steps, and few of them are real. */
const MANY_STEPS = 2 ** 26;
const FEW_REAL = 0.05;

/** Numbers from here on may be dates such as 20240131, or seconds since 1970. */
const LEAST_DATE = 1e7;

export function outlineOf(sources: readonly Source[], settings: Settings): Outline {
  const { generator, seqLen, get } = settings;
  demand(
    /sequence|timeseries/.test(generator.kind),
    "generator",
    `loads series, so it must make sequences or time series, and it is ${generator.summary}`,
  );
  const own = sources.filter(givesRows);
  if (own.length === 0) {
    const { shape: [steps], batchSize } = extent(settings);
    return { sources, own, isOpen: true, steps, batchSize };
  }
  requireMatching(own);
  const { lengths } = own[0].file.axis;
  const longest = lengths.reduce((a, b) => Math.max(a, b));
  const { shape: [steps] } = extent({ ...settings, seqLen: seqLen ?? longest });
  const batchSize = get("batch_size") == null ? lengths.length : settings.batchSize;
  const isOpen = own.some(isResampled);
  const ownIndex = indexOf(own, settings, { steps, isNew: isOpen });
  return { sources, own, ownIndex, isOpen, steps, batchSize };
}

/** The rows that the generator makes; infinite for an endless run. */
export function rowCount({ own, isOpen, batchSize }: Outline, settings: Settings): number {
  const asked = (settings.numBatches ?? Infinity) * batchSize;
  demand(asked === Infinity || Number.isSafeInteger(asked), "num_batches", "gives over 2^53 rows");
  if (isOpen) return asked;
  const series = own[0].file.extents.length;
  return settings.get("num_batches") == null ? series : Math.min(series, asked);
}

export function outlineWarnings(
  { own, ownIndex, steps }: Outline,
  { get }: Settings,
  calendarReads: number,
): Warning[] {
  if (own.length === 0) return [];
  const [{ file, path, key }] = own;
  const { lengths } = file.axis;
  const warnings: Warning[] = [];
  const cut = lengths.filter((length) => length > steps).length;
  if (cut > 0) {
    const reason = `cuts ${cut} of the ${lengths.length} series of ${path} to ${steps} steps`;
    warnings.push({ key: ["seq_len"], reason, hint: "leave it out to keep every step" });
  }
  const real = lengths.reduce((sum, length) => sum + Math.min(steps, length), 0);
  const padded = lengths.length * steps;
  if (padded > MANY_STEPS && real < FEW_REAL * padded) {
    warnings.push({
      key: [...key, "path"],
      reason: `every series is padded to ${steps} steps, so most of the work is on padding`,
      hint: "set seq_len, or keep the longest series in a file of their own",
    });
  }
  const looksDated = !file.dates && file.time && file.extents[0].earliest >= LEAST_DATE;
  if (looksDated) {
    warnings.push({
      key: [...key, "path"],
      reason: `the times in column "${file.time.name}" are read as mere numbers`,
      hint: `if they are dates or an epoch, add types: {${file.time.name}: time}`,
    });
  }
  const isNumbered = file.time !== undefined && file.time.name !== "step";
  if (calendarReads > 0 && isNumbered && !ownIndex!.index.calendar) {
    warnings.push({
      key: [...key, "path"],
      reason:
        `"${file.time.name}" holds mere numbers, so the calendar is read as days from 2000-01-01`,
      hint:
        `if they are years or dates, add types: {${file.time.name}: time}; else set start and freq`,
    });
  }
  const usesFreq = file.isListed && !file.time;
  for (const name of usesFreq ? ["start"] as const : ["start", "freq"] as const) {
    if (!file.dates || get(name) == null) continue;
    const reason = `is not used, as ${path} has times of its own`;
    warnings.push({ key: [name], reason, hint: "leave it out" });
  }
  return warnings;
}
