/** Adjusts models whose rows miss the real statistics, by damped Gauss-Newton steps. */
import { MOST_PARTIAL } from "./autoregression.ts";
import type { Model, Noise, Part } from "./model.ts";
import { clamp, range, solve, sum } from "./numbers.ts";

/** For each model, how far each statistic of its rows is from the real one, in tolerances. */
export type Measure = (models: readonly Model[]) => Promise<number[][]>;
type Knob = (model: Model, by: number) => Model;

/** Estimates that are this near are left as they are. */
const NEAR_ENOUGH = 0.3;
const PROBE = 0.15;
const LONGEST_STEP = 0.7;
/** What it costs to move a knob, so that those that do little stay where the estimates put them. */
const STIFFNESS = 0.3;
const ROUNDS = 3;
/** With more columns than this a run is slow, so they get one round, and only if they miss. */
const MANY_COLUMNS = 20;
const STEPS_A_ROUND = 3;

function scaled(part: Part, factor: number): Part {
  if (part.kind === "profile") return { ...part, values: part.values.map((x) => x * factor) };
  if (part.kind === "waves") {
    return { ...part, waves: part.waves.map((x) => ({ ...x, amplitude: x.amplitude * factor })) };
  }
  if (part.kind === "trend") return part;
  const { mean, deviation } = part.rise;
  return { ...part, rise: { mean: mean * factor, deviation: deviation * factor } };
}

function ofParts(...kinds: Part["kind"][]): Knob {
  return (model, by) => ({
    ...model,
    parts: model.parts.map((part) => kinds.includes(part.kind) ? scaled(part, Math.exp(by)) : part),
  });
}

function ofNoise(change: (noise: Noise, by: number) => Partial<Noise>): Knob {
  return (model, by) => ({
    ...model,
    noise: model.noise && { ...model.noise, ...change(model.noise, by) },
  });
}

function turned(correlation: number, by: number, most: number): number {
  return clamp(Math.tanh(Math.atanh(correlation) + by), -most, most);
}

const KNOBS: readonly Knob[] = [
  (model, by) => {
    const { mean, deviation } = model.level;
    if (model.form === "add" && !model.isSkewed) {
      return { ...model, level: { mean: mean + by * model.std, deviation } };
    }
    const factor = Math.exp(by * Math.min(1, model.std / mean || 0));
    return { ...model, level: { mean: mean * factor, deviation: deviation * factor } };
  },
  (model, by) => ({
    ...model,
    level: { ...model.level, deviation: model.level.deviation * Math.exp(by) },
  }),
  ofParts("lines"),
  ofParts("profile", "waves"),
  ofNoise(({ std }, by) => ({ std: std * Math.exp(by) })),
  ofNoise(({ partials: [first = 0, ...rest] }, by) => ({
    partials: [turned(first, by, MOST_PARTIAL), ...rest],
  })),
  ofNoise(({ link }, by) => ({
    link: link && { ...link, correlation: turned(link.correlation, by / 2, 0.999) },
  })),
  ofNoise(({ seasonal }, by) => ({
    seasonal: seasonal && { ...seasonal, weight: turned(seasonal.weight, by, 0.95) },
  })),
  (model, by) => ({
    ...model,
    counts: model.counts && { ...model.counts, dispersion: model.counts.dispersion * Math.exp(by) },
  }),
];

function adjusted(model: Model, turns: readonly number[]): Model {
  return KNOBS.reduce((own, knob, i) => turns[i] === 0 ? own : knob(own, turns[i]), model);
}

function dot(a: readonly number[], b: readonly number[]): number {
  return sum(a.map((x, i) => x * b[i]));
}

/** The search for one model's turns of the knobs. */
class Search {
  turns: number[] = KNOBS.map(() => 0);
  /** For each knob, how the misses change as it turns. */
  readonly slopes: number[][] = [];
  #reach = LONGEST_STEP;

  constructor(readonly model: Model, public misses: number[], readonly nearEnough: number) {}

  get isDone(): boolean {
    return this.misses.every((miss) => Math.abs(miss) < this.nearEnough);
  }

  feels(knob: number): boolean {
    return !this.isDone &&
      JSON.stringify(KNOBS[knob](this.model, 1)) !== JSON.stringify(this.model);
  }

  proposal(): number[] {
    if (this.isDone) return this.turns;
    const step = solve(this.slopes.map((own, i) =>
      Float64Array.of(
        ...this.slopes.map((other, j) => dot(own, other) + (i === j ? STIFFNESS : 0)),
        -dot(own, this.misses) - STIFFNESS * this.turns[i],
      )
    ));
    const factor = Math.min(1, this.#reach / Math.max(...step.map(Math.abs)));
    return this.turns.map((turn, i) => turn + factor * step[i]);
  }

  /** Keeps `turns` if they are better, and else shortens the next step. */
  consider(turns: number[], misses: number[]): void {
    const loss = (a: number[], b: number[]): number => STIFFNESS * dot(a, a) + dot(b, b);
    if (this.isDone) return;
    if (loss(turns, misses) < loss(this.turns, this.misses)) {
      this.turns = turns;
      this.misses = misses;
    } else this.#reach /= 2;
  }
}

/** `models`, of which those that no open search needs are bare levels, so that a run is quick. */
function onlyOpen(models: readonly Model[], searches: readonly Search[]): Model[] {
  const isNeeded = searches.map(({ isDone }) => !isDone);
  for (const i of range(models.length).reverse()) {
    const link = models[i].noise?.link;
    if (link && isNeeded[i]) isNeeded[link.column] = true;
  }
  return models.map((model, i) => {
    const { form, level, isSkewed, std } = model;
    const bare = { form, level, isSkewed, std, scaleSpread: 0, parts: [], isWhole: false };
    return isNeeded[i] ? model : bare;
  });
}

/** All columns are searched at once, as a run makes them all. */
export async function calibrated(models: readonly Model[], measure: Measure): Promise<Model[]> {
  const areMany = models.length > MANY_COLUMNS;
  const searches = (await measure(models))
    .map((misses, i) => new Search(models[i], misses, areMany ? 1 : NEAR_ENOUGH));
  const measureAt = (turns: number[][]): Promise<number[][]> =>
    measure(onlyOpen(models.map((model, i) => adjusted(model, turns[i])), searches));
  const isDone = (): boolean => searches.every((search) => search.isDone);
  const rounds = areMany ? 1 : ROUNDS;
  for (let round = 0; round < rounds && !isDone(); round++) {
    for (const knob of range(KNOBS.length)) {
      const feels = searches.map((search) => search.feels(knob));
      const probes = searches.map(({ turns }, i) =>
        turns.with(knob, turns[knob] + (feels[i] ? PROBE : 0))
      );
      const probed = feels.includes(true) ? await measureAt(probes) : [];
      for (const [i, { slopes, misses }] of searches.entries()) {
        slopes[knob] = misses.map((miss, j) => feels[i] ? (probed[i][j] - miss) / PROBE : 0);
      }
    }
    for (let step = 0; step < STEPS_A_ROUND && !isDone(); step++) {
      const proposals = searches.map((search) => search.proposal());
      const misses = await measureAt(proposals);
      for (const [i, search] of searches.entries()) search.consider(proposals[i], misses[i]);
    }
    // Another round is worth its runs only for a column that is still far off.
    if (searches.every(({ misses }) => misses.every((miss) => Math.abs(miss) < 0.5))) break;
  }
  return searches.map(({ model, turns }) => adjusted(model, turns));
}
