/** The top-level keys that steer a run. They can be overridden without `+`. */
export const RUN_KEYS = [
  "generator",
  "batch_size",
  "num_batches",
  "seq_len",
  "period",
  "size",
  "n",
  "seed",
  "transforms",
  "output",
  "format",
  "compression",
  "dtype",
  "layout",
  "columns",
  "start",
  "freq",
  "device",
  "threads",
  "shard",
  "launcher",
  "callbacks",
  "until",
  "manifest",
] as const;

export type RunKey = typeof RUN_KEYS[number];
