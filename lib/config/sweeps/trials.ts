/** Stands in for an optimiser: draws a number of trials from its search space. */
import { InputError } from "../../errors.ts";
import { draws } from "../draws.ts";
import { blaming } from "../fault.ts";
import { Interval, isSweep, Range } from "../grammar/argument.ts";
import { isHydraOverride, type Override, targetOf } from "../grammar/override.ts";
import type { Repository } from "../sources/repository.ts";
import { alternatives, latestOf, type Sampling, withValue } from "./grid.ts";

export interface Search extends Sampling {
  /** Whether a `range` holds its stop, as it does for Optuna. */
  readonly includesStop: boolean;
  /** Whether the trials go on once every point has been tried. */
  readonly repeats: boolean;
}

/** What one override can be. An interval has no size, and a sample for each trial. */
interface Dimension {
  readonly size?: number;
  readonly at: (index: number) => Override;
}

/** Keeps a stop that rounding would put just beyond the last step. */
const STEP_TOLERANCE = 1e-9;

function closedRange(override: Override, { start, stop, step }: Range): Dimension {
  const steps = (Number(stop) - Number(start)) / Number(step);
  if (!(steps >= 0 && Number.isFinite(steps))) {
    throw new InputError("a range must be finite, and step from its start towards its stop");
  }
  const isWhole = [start, stop, step].every((bound) => typeof bound === "bigint");
  const valueAt = (index: number): bigint | number => {
    if (isWhole) return BigInt(start) + BigInt(index) * BigInt(step);
    return Number((Number(start) + index * Number(step)).toPrecision(15));
  };
  return {
    size: Math.floor(steps + STEP_TOLERANCE) + 1,
    at: (index) => withValue(override, valueAt(index)),
  };
}

/** For an optimiser, an interval of integers holds its end. */
function withEnd(override: Override): Override {
  const { value } = override;
  if (!(value instanceof Interval) || typeof value.end !== "bigint") return override;
  return { ...override, value: new Interval(value.start, value.end + 1n, value.logarithmic) };
}

function dimensionOf(override: Override, repository: Repository, search: Search): Dimension {
  const { value } = override;
  if (value instanceof Range && search.includesStop && !isHydraOverride(override)) {
    return closedRange(override, value);
  }
  const values = alternatives(withEnd(override), repository, () => search);
  return {
    size: value instanceof Interval ? undefined : values.length,
    at: (index) => values[index],
  };
}

/** The overrides of each trial. No point comes twice before every point has come once. */
export function trialJobs(
  overrides: readonly Override[],
  repository: Repository,
  search: Search,
): Override[][] {
  const dimensions = latestOf(overrides).map((override) => ({
    ...blaming(override.place, () => dimensionOf(override, repository, search)),
    draw: draws(`${search.seed}:${targetOf(override)}`),
  }));
  const points = dimensions.reduce((product, { size }) => product * (size ?? Infinity), 1);
  const repeats = search.repeats && overrides.some(({ value }) => isSweep(value));
  const count = repeats ? search.count : Math.min(search.count, points);
  const tried = new Set<string>();
  const trials: Override[][] = [];
  while (trials.length < count) {
    const indices = dimensions.map(({ size, draw }) =>
      size === undefined ? trials.length : Math.floor(draw() * size)
    );
    if (tried.has(indices.join())) continue;
    tried.add(indices.join());
    if (tried.size === points) tried.clear();
    trials.push(dimensions.map(({ at }, i) => at(indices[i])));
  }
  return trials;
}
