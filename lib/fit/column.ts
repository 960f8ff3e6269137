/** Decides what kind of values a column has, and fits the model that suits them. */
import type { Form, Model } from "./model.ts";
import { countNoiseOf, missingOf, noiseOf } from "./noise.ts";
import { centred, correlation, countOf, deviation, mapRows, mean, meanOver } from "./numbers.ts";
import { median, pooledDeviation, type Rows } from "./numbers.ts";
import { looseness, type Structure, structureOf } from "./structure.ts";
import type { Cycle } from "./timing.ts";

export interface Fit {
  readonly model: Model;
  /** What the trend and the seasons leave. */
  readonly remainder?: Rows;
}

export interface Setting {
  readonly cycles: readonly Cycle[];
  /** The lags at which autocorrelation is compared, beside 1. */
  readonly seasons: readonly number[];
  /** For each earlier column, a remainder whose noise this one may share. */
  readonly earlier: readonly (Rows | undefined)[];
}

/** Whole numbers above this are rounded measures, unless some are 0. */
const MOST_COUNT = 100;
/** The deviance by which a product must beat a sum. */
const LOG_COST = 6;

interface Reading {
  readonly form: Form;
  /** The rows as the parts see them. */
  readonly rows: Rows;
  readonly structure: Structure;
  readonly levels: readonly number[];
  readonly scaleSpread: number;
  readonly deviance: number;
}

function always(rows: Rows, holds: (x: number) => boolean): boolean {
  return rows.every((row) => row.every((x) => Number.isNaN(x) || holds(x)));
}

function asSum(given: Rows, { cycles }: Setting): Reading {
  const sizes = given.map((row) => deviation(row) || NaN);
  const isUneven = deviation(sizes.map(Math.log)) > 0.5;
  const typical = mean(sizes);
  const scales = sizes.map((size) => isUneven ? size / typical || 1 : 1);
  const rows = mapRows(given, (x, row) => x / scales[row]);
  const structure = structureOf(rows, cycles);
  const stretch = given.reduce((total, row, i) => total + countOf([row]) * Math.log(scales[i]), 0);
  return {
    form: "add",
    rows,
    structure,
    levels: structure.levels.map((level, i) => level * scales[i]),
    scaleSpread: deviation(scales),
    deviance: structure.deviance + 2 * stretch + (isUneven ? 8 * given.length : 0),
  };
}

function asProduct(given: Rows, { cycles }: Setting): Reading {
  const rows = mapRows(given, Math.log);
  const structure = structureOf(rows, cycles);
  const deviance = structure.deviance + 2 * countOf(rows) * meanOver(rows) + LOG_COST;
  const levels = structure.levels.map(Math.exp);
  return { form: "log", rows, structure, levels, scaleSpread: 0, deviance };
}

function asShares(given: Rows, { cycles }: Setting): Reading {
  const levels = given.map(mean);
  const rows = mapRows(given, (x, row) => levels[row] > 0 ? x / levels[row] : NaN);
  const structure = structureOf(rows, cycles);
  return { form: "relative", rows, structure, levels, scaleSpread: 0, deviance: 0 };
}

function modelOf({ form, structure, levels, scaleSpread }: Reading, given: Rows): Model {
  const level = { mean: mean(levels), deviation: deviation(levels) };
  const isPositive = !levels.some((x) => x < 0) && level.mean > 0;
  return {
    form,
    level,
    isSkewed: isPositive && (form !== "add" || level.deviation > 0.5 * level.mean),
    start: form === "relative" ? mean(structure.levels) : undefined,
    scaleSpread,
    parts: structure.parts,
    isWhole: always(given, Number.isInteger),
    std: pooledDeviation(given),
  };
}

/** Undefined unless the rows vary at least as much as Poisson's counts from `least` up. */
function fitCounts(given: Rows, setting: Setting, least: number): Fit | undefined {
  const reading = asShares(mapRows(given, (x) => x - least), setting);
  const { structure, rows, levels } = reading;
  const found = countNoiseOf(structure, rows, levels);
  if (!found) return undefined;
  const counts = { dispersion: found.dispersion, least };
  return {
    model: { ...modelOf(reading, given), noise: found.noise, counts },
    remainder: structure.remainder,
  };
}

/** The extremes at which values pile up, and a floor for positive ones that noise could cross. */
function boundsOf(given: Rows, form: Form): Pick<Model, "low" | "high"> {
  const least = given.reduce((a, row) => row.reduce((b, x) => x < b ? x : b, a), Infinity);
  const most = given.reduce((a, row) => row.reduce((b, x) => x > b ? x : b, a), -Infinity);
  if (always(given, (x) => x === 0 || x === 1)) return { low: 0, high: 1 };
  const pilesAt = (bound: number): boolean =>
    meanOver(given, (x) => Number(x === bound)) > 0.02 + 3 / countOf(given);
  const high = pilesAt(most) ? most : undefined;
  if (form !== "relative" && pilesAt(least)) return { low: least, high };
  const isNear = meanOver(given) < 6 * pooledDeviation(given);
  if (form !== "add" || !isNear || least < 0) return { high };
  return { low: least > 0 ? Number(`1e${Math.floor(Math.log10(least))}`) : 0, high };
}

function fitMeasures(given: Rows, setting: Setting, readings: readonly Reading[]): Fit {
  const reading = readings.reduce((a, b) => b.deviance < a.deviance ? b : a);
  const { structure, form } = reading;
  const { remainder } = structure;
  const model = { ...modelOf(reading, given), ...boundsOf(given, form) };
  const whole = centred(reading.rows);
  if (!(pooledDeviation(remainder) > 1e-3 * pooledDeviation(whole))) return { model };
  const noise = noiseOf(structure, setting.earlier, setting.seasons[0]);
  const isHeld = given.length === 1 && given[0].length > 2 && looseness(remainder, whole) > 0.08;
  return { model: { ...model, noise: { ...noise, isHeld } }, remainder };
}

function fitValues(rows: Rows, setting: Setting, least: number): Fit {
  const isPositive = always(rows, (x) => x > 0);
  const areCounts = always(rows, (x) => Number.isInteger(x) && x >= 0) &&
    !always(rows, (x) => x <= 1) && (!isPositive || median(rows.map(mean)) <= MOST_COUNT);
  const counted = areCounts ? fitCounts(rows, setting, least) : undefined;
  if (counted) return counted;
  const readings = [asSum(rows, setting), ...isPositive ? [asProduct(rows, setting)] : []];
  return fitMeasures(rows, setting, readings);
}

/** Whether a fit of counts gives about the `share` of zeros that `rows` have. */
function explainsZeros({ model, remainder }: Fit, rows: Rows, share: number): boolean {
  const { counts, noise } = model;
  if (!counts) return false;
  const dispersion = Math.max(1e-6, counts.dispersion + Math.expm1((noise?.std ?? 0) ** 2));
  const levels = rows.map(mean);
  const rates = mapRows(rows, (x, row, t) => x - levels[row] * (remainder![row][t] || 0));
  const given = meanOver(
    rates,
    (rate) => (1 + dispersion * Math.max(0, rate)) ** (-1 / dispersion),
  );
  return Math.abs(share - given) < 0.01 + 1.5 / Math.sqrt(countOf(rows));
}

/** Zeros come from small counts, from a season such as the night, or from a switch of their own. */
function fitWithZeros(rows: Rows, setting: Setting): Fit {
  const zeros = mapRows(rows, (x) => Number.isNaN(x) ? NaN : Number(x === 0));
  const share = meanOver(zeros);
  if (share < 0.02 || always(rows, (x) => x === 0 || x === 1)) return fitValues(rows, setting, 0);
  const swings = centred(zeros);
  const memoryAt = (lag: number): number => correlation(swings, swings, lag);
  const followSeason = setting.seasons.some((lag) => memoryAt(lag) - memoryAt(lag >> 1) > 0.5);
  if (always(rows, Number.isInteger)) {
    const fit = fitValues(rows, setting, 0);
    const areExplained = explainsZeros(fit, rows, share);
    if (areExplained || followSeason || !always(rows, (x) => x >= 0)) return fit;
  } else if (followSeason && always(rows, (x) => x >= 0)) {
    return fitMeasures(rows, setting, [asShares(rows, setting)]);
  }
  const rest = mapRows(rows, (x) => x === 0 ? NaN : x);
  const fit = constantOf(rest) ?? fitValues(rest, setting, 1);
  const isPersistent = memoryAt(1) > Math.max(0.05, 3 / Math.sqrt(countOf(rows)));
  const model = { ...fit.model, zeros: { share, persistence: isPersistent ? memoryAt(1) : 0 } };
  return { ...fit, model };
}

/** The model of rows that each have one value, or none. */
function constantOf(rows: Rows): Fit | undefined {
  const firsts = rows.map((row) => row.find((x) => !Number.isNaN(x)) ?? NaN);
  if (!rows.every((row, i) => always([row], (x) => x === firsts[i]))) return undefined;
  const isSame = new Set(firsts.filter(Number.isFinite)).size <= 1;
  const level = isSame
    ? { mean: firsts.find(Number.isFinite) ?? 0, deviation: 0 }
    : { mean: mean(firsts), deviation: deviation(firsts) };
  const isSkewed = !isSame && always(rows, (x) => x > 0);
  const isWhole = always(rows, Number.isInteger) && countOf(rows) > 0;
  const std = level.deviation;
  return { model: { form: "add", level, isSkewed, scaleSpread: 0, parts: [], isWhole, std } };
}

export function fitColumn(rows: Rows, setting: Setting): Fit {
  const fit = constantOf(rows) ?? fitWithZeros(rows, setting);
  return { ...fit, model: { ...fit.model, missing: missingOf(rows) } };
}
