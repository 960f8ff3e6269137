/** Tells a file's format, and opens it with that format's reader. */
import { DatagenError, InputError, messageOf } from "../../errors.ts";
import type { FormatName } from "../format.ts";
import { formatOf } from "../mod.ts";
import { type Contents, damaged } from "./data_file.ts";
import type { Input } from "./input.ts";
import type { ReadOptions } from "./options.ts";
import { startsWith } from "./stream.ts";
import type { Table } from "./table.ts";
import { wideEncoding } from "./text/decode.ts";

/** What a file or a folder holds. */
export interface Opened {
  readonly name: string;
  readonly format: FormatName;
  readonly found: Contents | Table;
  close(): void;
}

type Loader = () => Promise<{ read(input: Input, options: ReadOptions): Promise<Opened["found"]> }>;

const READERS: Readonly<Record<FormatName, Loader>> = {
  npy: () => import("./npy.ts"),
  npz: () => import("./npz.ts"),
  parquet: () => import("./parquet/mod.ts"),
  arrow: () => import("./arrow/mod.ts"),
  csv: () => import("./text/csv.ts"),
  jsonl: () => import("./text/jsonl.ts"),
};

const MAGIC: readonly (readonly [string, FormatName])[] = [
  ["\x93NUMPY", "npy"],
  ["PK\x03\x04", "npz"],
  ["PK\x05\x06", "npz"],
  ["PAR1", "parquet"],
  ["ARROW1", "arrow"],
  ["\xff\xff\xff\xff", "arrow"],
];

const COMPRESSED = /\.(gz|gzip|zst|zstd)$/i;

/** The format that a file's name gives, whether or not it is compressed. */
export function namedFormat(path: string): FormatName | undefined {
  const name = path.replace(COMPRESSED, "");
  if (/\.json$/i.test(name)) return "jsonl";
  return /\.(tsv|tab)$/i.test(name) ? "csv" : formatOf(name);
}

/** The format by the first bytes. The extension decides only between the two text formats. */
async function sniff(input: Input): Promise<FormatName> {
  const head = await input.preview().upTo(64);
  const named = namedFormat(input.name);
  const binary = MAGIC.find(([magic]) => startsWith(head, magic));
  if (/\.(xlsx?|ods)$/i.test(input.name)) {
    throw new InputError("it is a spreadsheet", { hint: "save the sheet as CSV" });
  }
  if (binary) return binary[1];
  if (!head.length && named !== "jsonl") throw new InputError("it is empty");
  if (head[0] === 0x80 && head[1] >= 2 && head[1] <= 5) {
    throw new InputError("it is a Python pickle, and pickles are never loaded");
  }
  if (startsWith(head, "\xfd7zXZ") || /^BZh\d1AY/.test(String.fromCharCode(...head))) {
    throw new InputError("it is compressed with xz or bzip2", {
      hint: "use gzip or zstd, or none",
    });
  }
  if (named === "csv" || named === "jsonl") return named;
  if (named) throw new InputError(`it doesn't start as ${named} files do`);
  if (/\.ya?ml$/i.test(input.name)) {
    throw new InputError("it is a config, not a data file", { hint: "datagen run makes its data" });
  }
  const text = new TextDecoder(wideEncoding(head)).decode(head);
  if ([...text].some((character) => character < "\t")) {
    throw new InputError("it is not npy, npz, Parquet, Arrow, CSV or JSON Lines");
  }
  return /^\s*(\[\s*)?\{/.test(text) ? "jsonl" : "csv";
}

/** Puts a temporary copy, not compressed, in the place of an input that is. */
async function expand(input: Input): Promise<void> {
  const head = await input.preview().upTo(4);
  const isGzip = startsWith(head, "\x1f\x8b");
  if (!isGzip && !startsWith(head, "\x28\xb5\x2f\xfd")) return;
  const { gunzipped, unzstd } = await import("./compressed.ts");
  input.region = await input.spool(isGzip ? gunzipped(input.stream()) : unzstd(input.stream()));
}

/** `error` with the file's name. A decoder that fails in any other way has met damaged bytes. */
export function explained(error: unknown, file: string): DatagenError {
  const known = error instanceof DatagenError ? error : damaged(messageOf(error));
  if (!(known instanceof InputError) || known.details.place) return known;
  return new InputError(known.reason, { ...known.details, place: { file }, cause: error });
}

export async function* explaining<T>(
  items: () => AsyncIterable<T>,
  file: string,
): AsyncGenerator<T> {
  try {
    yield* items();
  } catch (error) {
    throw explained(error, file);
  }
}

/** The result owns `input`. */
export async function openInput(input: Input, options: ReadOptions): Promise<Opened> {
  try {
    await expand(input);
    const format = await sniff(input);
    const found = await (await READERS[format]()).read(input, options);
    return { name: input.name, format, found, close: () => input.close() };
  } catch (error) {
    input.close();
    throw explained(error, input.name);
  }
}
