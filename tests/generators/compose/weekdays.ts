/** Configs whose every value is the weekday of its own step, however they are nested. */
export const WEEKDAY = {
  _target_: "datagen.WeeklySeasonality",
  profile: [0, 1, 2, 3, 4, 5, 6],
  interpolation: "step",
};

export const drawn = (low: number, high: number, kind = "tensor") => ({
  _target_: `startorch.${kind}.RandInt`,
  low,
  high,
});

const filled = (value: number) => ({ _target_: "startorch.sequence.Full", value });

type Below = (n: number) => number;
type Wrapper = (child: () => object, below: Below) => object;

export const SEQUENCES: Record<string, Wrapper> = {
  sequencer: (child, below) => ({
    _target_: "datagen.Sequencer",
    segments: [child(), WEEKDAY, child()],
    lengths: [below(2) ? 1 + below(9) : drawn(0, 12), below(2) ? null : 3, null],
  }),
  cat2: (child) => ({
    _target_: "startorch.sequence.Cat2",
    generator1: WEEKDAY,
    generator2: child(),
    changepoint: drawn(0, 12),
  }),
  repeater: (child, below) => ({
    _target_: "datagen.Repeater",
    generator: child(),
    [below(2) ? "times" : "period"]: 2 + below(4),
    redraw: below(2) === 0,
  }),
  periodic: (child, below) => ({
    _target_: "startorch.sequence.Periodic",
    sequence: below(2)
      ? child()
      : { _target_: "startorch.periodic.sequence.Repeat", generator: child() },
    period: drawn(2, 6),
  }),
  rowPeriodic: (child, below) => ({
    _target_: "datagen.RowPeriodic",
    generator: child(),
    period: below(2) ? 5 : drawn(3, 40),
  }),
  autoRegressive: (child, below) => ({
    _target_: "startorch.sequence.AutoRegressive",
    value: WEEKDAY,
    coefficient: filled(0),
    noise: child(),
    order: drawn(1, 4),
    max_abs_value: 100,
    warmup: below(3),
  }),
  arma: (child, below) => ({
    _target_: "datagen.ARMA",
    ar: [0],
    ma: [0, 0],
    noise: child(),
    burn_in: below(6),
  }),
  regimes: (child) => ({ _target_: "datagen.RegimeSwitch", generators: [child(), WEEKDAY] }),
  chooser: (child) => ({ _target_: "datagen.Chooser", generators: [child(), WEEKDAY] }),
};

/** These have the weekday as the field `value`, and a field `time`. */
export const SERIES: Record<string, Wrapper> = {
  irregular: (child) => ({ _target_: "datagen.IrregularSampling", generator: child(), keep: 0.6 }),
  merge: (child) => ({ _target_: "startorch.timeseries.Merge", generators: [child(), child()] }),
  periodic: (child) => ({
    _target_: "startorch.timeseries.Periodic",
    timeseries: child(),
    period: drawn(4, 7),
  }),
};

export function withTime(value: object) {
  const time = { _target_: "startorch.sequence.Time", _init_: "create_uniform_time" };
  return { _target_: "startorch.timeseries.SequenceTimeSeries", generators: { value, time } };
}

function oneOf(wrappers: Record<string, Wrapper>, below: Below) {
  const all = Object.values(wrappers);
  return all[below(all.length)];
}

export function randomSequence(depth: number, below: Below): object {
  if (depth === 0) return WEEKDAY;
  return oneOf(SEQUENCES, below)(() => randomSequence(depth - 1, below), below);
}

export function randomSeries(depth: number, below: Below): object {
  if (depth === 0 || below(2)) return withTime(randomSequence(depth, below));
  return oneOf(SERIES, below)(() => randomSeries(depth - 1, below), below);
}
