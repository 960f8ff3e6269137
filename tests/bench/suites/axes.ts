/** Configs that grow along one axis each, and the size that counts as usual for it. */
type Config = Record<string, unknown>;

export interface Axis {
  readonly usual: number;
  config(size: number): Config;
}

const sequence = (name: string, params: Config = {}) => (
  { _target_: `startorch.sequence.${name}`, ...params }
);
const own = (name: string, params: Config) => ({ _target_: `datagen.${name}`, ...params });
const list = <T>(length: number, item: (i: number) => T) =>
  Array.from({ length }, (_, i) => item(i));
const noise = (i = 0) => sequence("RandNormal", { mean: i % 7, std: 1 + i / 1000 });

function axis(usual: number, generator: (size: number) => Config, seqLen = 256): Axis {
  return {
    usual,
    config: (size) => ({
      batch_size: 4,
      seq_len: seqLen,
      start: "2024-01-01",
      freq: "1min",
      generator: generator(size),
    }),
  };
}

function nested(depth: number) {
  let generator: Config = noise();
  for (let i = 0; i < depth; i++) generator = sequence("Add", { sequences: [generator, noise(i)] });
  return generator;
}

export const AXES: Record<string, Axis> = {
  "Add branches": axis(500, (n) => sequence("Add", { sequences: list(n, noise) })),
  "Mul branches": axis(
    500,
    (n) =>
      sequence("Mul", {
        sequences: list(n, () => sequence("RandUniform", { low: 0.99, high: 1.01 })),
      }),
  ),
  "Chooser branches": axis(100, (n) => own("Chooser", { generators: list(n, noise) })),
  "MultinomialChoice branches": axis(
    100,
    (n) => sequence("MultinomialChoice", { sequences: list(n, (i) => ({ generator: noise(i) })) }),
  ),
  "Sequencer segments": axis(100, (n) => own("Sequencer", { segments: list(n, noise) }), 2048),
  "regimes": axis(100, (n) => own("RegimeSwitch", { generators: list(n, noise) })),
  "fields": axis(100, (n) => ({
    _target_: "startorch.timeseries.SequenceTimeSeries",
    generators: Object.fromEntries(list(n, (i) => [`field${i}`, noise(i)])),
  })),
  "transforms": {
    usual: 100,
    config: (n) => ({
      ...axis(1, () => noise()).config(1),
      transforms: list(n, () => ({ _target_: "startorch.tensor.transformer.Tanh" })),
    }),
  },
  "nesting depth": axis(4, nested),
  "AR order": axis(1000, (n) =>
    sequence("AutoRegressive", {
      value: noise(),
      coefficient: sequence("RandUniform", { low: -1 / n, high: 1 / n }),
      noise: noise(),
      order: { _target_: "startorch.tensor.RandInt", low: n, high: n + 1 },
      max_abs_value: 100,
    })),
  "ARMA orders": axis(
    100,
    (n) => own("ARMA", { ar: list(n, () => 0.5 / n), ma: list(n, (i) => 1 / (i + 2)) }),
  ),
  "changepoints": axis(100, (n) => own("PiecewiseTrend", { slopes: noise(), changepoints: n })),
  "profile keys": axis(
    1000,
    (n) =>
      own("DailySeasonality", {
        profile: Object.fromEntries(list(n, (i) => [24 * i / n, i % 13])),
      }),
  ),
  "Markov states": axis(
    30,
    (n) => sequence("MarkovChain", { transition: list(n, (i) => list(n, (j) => 1 + (i + j) % 5)) }),
  ),
  "anomalies": axis(30, (n) =>
    own("Anomalies", {
      generator: noise(),
      anomalies: list(n, () => ({ kind: "mean", length: 3, offset: 2 })),
    }), 4096),
};
