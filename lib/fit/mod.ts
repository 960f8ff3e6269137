/** Writes a config whose rows are like the series of a file. */
import type { SeriesOptions } from "../formats/series/mod.ts";
import type { Warning } from "../warnings.ts";
import { calibrated } from "./calibrate.ts";
import { type Fit, fitColumn } from "./column.ts";
import { configOf } from "./config.ts";
import { type Data, readData } from "./data.ts";
import type { Model } from "./model.ts";
import { humpOf } from "./periods.ts";
import { shortfallsOf } from "./shortfalls.ts";
import { simulate } from "./simulate.ts";
import { missesOf, statisticsOf } from "./statistics.ts";

/** Longer series give close estimates, and each run of them is slow. */
const MOST_CALIBRATED_STEPS = 2 ** 17;

export interface Comparison {
  readonly name: string;
  readonly real: number;
  readonly synthetic: number;
  readonly isMissed: boolean;
}

export interface Result {
  /** The YAML text. */
  readonly config: string;
  readonly series: number;
  /** How many of the series were looked at. */
  readonly sampled: number;
  readonly columns: readonly {
    readonly name: string;
    readonly model: Model;
    readonly comparisons: readonly Comparison[];
    readonly shortfalls: readonly string[];
  }[];
  /** What is not captured of the file as a whole. */
  readonly shortfalls: readonly string[];
  readonly warnings: readonly Warning[];
}

/** Each column's fit, and the lags at which it is judged. */
function fitColumns({ columns, cycles }: Data): (Fit & { lags: number[] })[] {
  const fits: (Fit & { lags: number[] })[] = [];
  for (const { rows } of columns) {
    const periods = cycles.length
      ? cycles.map(({ period }) => period)
      : [humpOf(rows) ?? []].flat();
    const seasons = periods.map(Math.round);
    const earlier = fits.map(({ model, remainder }) => model.counts ? undefined : remainder);
    const fit = fitColumn(rows, { cycles, seasons, earlier });
    const found = fit.model.parts.flatMap((x) => x.kind === "waves" ? Math.round(x.period) : []);
    fits.push({ ...fit, lags: [...new Set([1, ...seasons, ...found])].sort((a, b) => a - b) });
  }
  return fits;
}

export async function fitFile(path: string, options: SeriesOptions = {}): Promise<Result> {
  const data = await readData(path, options);
  const fits = fitColumns(data);
  const lags = fits.map((fit) => fit.lags);
  const real = data.columns.map(({ rows }, i) => statisticsOf(rows, lags[i], rows.length > 1));
  const measure = async (models: readonly Model[]): Promise<number[][]> =>
    (await simulate(data, models, lags)).map((values, i) => missesOf(real[i], values));
  const estimates = fits.map(({ model }) => model);
  const isLong = data.lengths.some((steps) => steps > MOST_CALIBRATED_STEPS);
  const models = isLong ? estimates : await calibrated(estimates, measure);
  const synthetic = await simulate(data, models, lags);
  const columns = data.columns.map(({ name }, i) => {
    const misses = missesOf(real[i], synthetic[i]);
    const comparisons = real[i].map(({ name, value }, j) => (
      { name, real: value, synthetic: synthetic[i][j], isMissed: Math.abs(misses[j]) > 1 }
    ));
    const missed = comparisons.filter(({ isMissed }) => isMissed).map(({ name }) => `the ${name}`);
    const isNormal = models[i].form !== "relative" && models[i].high === undefined;
    const shortfalls = [...missed, ...shortfallsOf(fits[i].remainder ?? [], isNormal)];
    return { name, model: models[i], comparisons, shortfalls };
  });
  return {
    config: configOf(data, models),
    series: data.lengths.length,
    sampled: data.columns[0].rows.length,
    columns,
    shortfalls: data.shortfalls,
    warnings: data.warnings,
  };
}
