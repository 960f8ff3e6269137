import type { Format, FormatName } from "./format.ts";

interface Entry {
  readonly extensions: readonly string[];
  load(): Promise<{ format: Format }>;
}

const FORMATS: Readonly<Record<FormatName, Entry>> = {
  npy: { extensions: [".npy"], load: () => import("./npy.ts") },
  npz: { extensions: [".npz"], load: () => import("./npz/mod.ts") },
  parquet: { extensions: [".parquet", ".pq"], load: () => import("./parquet/mod.ts") },
  arrow: {
    extensions: [".arrow", ".arrows", ".feather", ".ipc"],
    load: () => import("./arrow/mod.ts"),
  },
  csv: { extensions: [".csv"], load: () => import("./text/csv.ts") },
  jsonl: { extensions: [".jsonl", ".ndjson"], load: () => import("./text/jsonl.ts") },
};

export const FORMAT_NAMES = Object.keys(FORMATS) as readonly FormatName[];

/** The format that a path's extension names, in either case. */
export function formatOf(path: string): FormatName | undefined {
  const lower = path.toLowerCase();
  return FORMAT_NAMES.find((name) => FORMATS[name].extensions.some((end) => lower.endsWith(end)));
}

export async function loadFormat(name: FormatName): Promise<Format> {
  return (await FORMATS[name].load()).format;
}
