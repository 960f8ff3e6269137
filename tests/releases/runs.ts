/** The configs and the runs whose files a pin keeps. */

const normal = { _target_: "startorch.sequence.RandNormal" };
const SMALL = { batch_size: 2, num_batches: 2, seq_len: 4, seed: 7 };

export const CONFIGS = {
  "one.yaml": { ...SMALL, generator: { _target_: "startorch.sequence.RandWienerProcess" } },
  "several.yaml": {
    ...SMALL,
    generator: {
      _target_: "startorch.timeseries.SequenceTimeSeries",
      generators: {
        level: { ...normal, feature_size: 2 },
        gaps: { _target_: "datagen.MissingValues", generator: normal, probability: 0.3 },
        count: { _target_: "startorch.sequence.RandInt", low: 0, high: 100 },
      },
    },
  },
  "examples.yaml": {
    batch_size: 6,
    generator: { _target_: "startorch.example.MoonsClassification", noise_std: 0.1 },
  },
  "load.yaml": {
    generator: { _target_: "datagen.Load", path: "files/long.parquet" },
    transforms: [{ _target_: "batchtensor.tensor.cumsum_along_seq", keys: ["level"] }],
  },
};

/** Each output, with its config and its overrides. */
export const FILES: Record<string, string> = {
  "one.npy": "one.yaml",
  "half.npy": "one.yaml dtype=float16",
  "fields.npy": "several.yaml",
  "plain.npz": "several.yaml",
  "deflate.npz": "examples.yaml compression=deflate",
  "long.parquet": "several.yaml start=2024-01-31 freq=ME",
  "series.parquet": "several.yaml layout=series compression=zstd start=2024-03-01T12:00Z freq=h",
  "examples.parquet": "examples.yaml compression=none",
  "nixtla.parquet": "one.yaml +preset=nixtla freq=h",
  "long.arrow": "several.yaml compression=zstd freq=15min",
  "gluonts.arrow": "one.yaml +preset=gluonts",
  "stream.arrows": "several.yaml layout=series dtype=float64",
  "long.csv": "several.yaml start=2024-01-01 freq=B",
  "series.csv": "several.yaml layout=series",
  "renamed.csv": "several.yaml +columns={series:id,count:units,gaps:null}",
  "long.jsonl": "several.yaml shard=1/2",
  "series.jsonl": "several.yaml layout=series start=2024-01-01",
  "loaded.parquet": "load.yaml",
};

/** The run of both folders of parts. */
export const PARTS = ["several.yaml", "launcher.shards=3", "start=2024-01-01"];

export const EXPORTS = ["one.yaml", "several.yaml", "examples.yaml"];
