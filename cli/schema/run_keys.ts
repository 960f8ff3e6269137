/** What editors and shells are told about the run keys. */
import * as z from "zod";
import { FORMAT_NAMES, LAYOUTS } from "../../lib/formats/mod.ts";
import { SOURCE_KINDS } from "../../lib/generators/kinds.ts";
import { count, flag, shape, slot, text, wideInteger } from "../../lib/generators/params.ts";
import { LAUNCHER } from "../../lib/launch/launcher_key.ts";
import { CALLBACKS } from "../../lib/plan/keys/callbacks.ts";
import { COLUMN_STYLE } from "../../lib/plan/keys/columns.ts";
import type { RunKey } from "../../lib/plan/keys/names.ts";
import { UNTIL } from "../../lib/plan/keys/until.ts";

export interface RunKeyHint {
  readonly doc: string;
  readonly schema: z.ZodType;
  /** Values to suggest, where the schema allows more than it can list. */
  readonly words?: readonly string[];
}

/** A launcher's key that is null is as good as absent. */
const LAUNCHER_KEYS = z.object(Object.fromEntries(
  Object.entries(LAUNCHER.shape).map(([key, schema]) => [key, schema.nullable()]),
));

export const RUN_KEY_HINTS: Readonly<Record<RunKey, RunKeyHint>> = {
  generator: { doc: "What makes the data: a _target_ tree", schema: slot(SOURCE_KINDS) },
  batch_size: { doc: "Rows in a batch; 1 by default", schema: count },
  num_batches: { doc: "Batches to write; 1 by default, and null for no end", schema: count },
  seq_len: { doc: "Time steps in a row", schema: count },
  period: { doc: "Steps in a period, for periodic generators", schema: count },
  size: { doc: "The output's shape, for tensor generators", schema: shape },
  n: { doc: "The number of states, for transition generators", schema: count },
  seed: {
    doc: "An integer below 2^64, or random; 0 by default",
    schema: z.union([wideInteger(), z.enum(["random"])]),
  },
  transforms: { doc: "Steps applied in order to each batch", schema: z.array(z.unknown()) },
  output: { doc: "A path, whose extension picks the format; - is stdout", schema: text },
  format: { doc: "The format, whatever the extension says", schema: z.enum(FORMAT_NAMES) },
  compression: {
    doc: "The codec; by default the format's usual one",
    schema: text,
    words: ["none", "snappy", "zstd", "deflate"],
  },
  dtype: { doc: "Casts the float fields", schema: z.enum(["float16", "float32", "float64"]) },
  layout: {
    doc: "A table's row is a time step (long, the default) or a series (series, gluonts)",
    schema: z.enum(LAYOUTS),
  },
  columns: {
    doc: "Renames a table's columns, or makes text of them; null drops one",
    schema: z.record(text, z.union([text, COLUMN_STYLE]).nullable()),
  },
  start: {
    doc: "The first timestamp: ISO 8601, now or today, perhaps with a zone such as [Europe/Paris]",
    schema: z.union([text, z.int()]),
    words: ["now", "today"],
  },
  freq: {
    doc: "The time between steps, as pandas writes it",
    schema: text,
    words: ["s", "min", "h", "D", "B", "W", "MS", "ME", "QS", "QE", "YS", "YE", "bh", "SMS", "SME"],
  },
  device: {
    doc: "auto (the default), cpu, portable (the same bytes on every CPU), cuda or cuda:N",
    schema: text,
    words: ["auto", "cpu", "portable", "cuda"],
  },
  threads: { doc: "How many threads work; by default one a core", schema: count },
  shard: { doc: "I/N, with I from 0: only that part of the rows", schema: text },
  launcher: {
    doc: "Where jobs run: a name, or a mapping that also has shards and Slurm's options",
    schema: z.union([LAUNCHER.shape._target_, LAUNCHER_KEYS]),
  },
  callbacks: { doc: "Handlers of the run's events", schema: CALLBACKS() },
  until: { doc: "When an endless run stops", schema: UNTIL() },
  manifest: { doc: "With false, no FILE.manifest.json is written", schema: flag },
};
