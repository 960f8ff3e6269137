/** Turns overrides that hold sweeps into the overrides of each job of their grid. */
import { InputError } from "../../errors.ts";
import { draws } from "../draws.ts";
import { blaming } from "../fault.ts";
import {
  Choice,
  type Element,
  Glob,
  Interval,
  ListEdit,
  Range,
  spell,
} from "../grammar/argument.ts";
import { isHydraOverride, type Override, overridePlace, targetOf } from "../grammar/override.ts";
import { checkSweepSize, rangeValues } from "../grammar/range.ts";
import { exp, log } from "../python/real.ts";
import type { Repository } from "../sources/repository.ts";

/** How intervals are sampled. */
export interface Sampling {
  readonly count: number;
  readonly seed: string;
}

function globPattern(glob: string): RegExp {
  const source = glob.replace(/\*+|\[!?[^\]]+\]|[^\w]/g, (token) => {
    if (token[0] === "*") return ".*";
    if (token.length === 1) return token === "?" ? "." : `\\${token}`;
    return token.replace(/[\\^]/g, "\\$&").replace("[!", "[^");
  });
  try {
    return new RegExp(`^${source}$`, "s");
  } catch {
    throw new InputError(`"${glob}" is not a valid pattern`);
  }
}

function globValues({ include, exclude }: Glob, group: string, repository: Repository): string[] {
  if (!repository.hasGroup(group)) {
    throw new InputError(`glob() needs a config group, and ${group} is none`);
  }
  const matches = (name: string, globs: readonly string[]): boolean =>
    globs.some((glob) => globPattern(glob).test(name));
  return repository.list(group).options.filter((name) =>
    matches(name, include) && !matches(name, exclude)
  );
}

function intervalValues(interval: Interval, key: string, { count, seed }: Sampling): Element[] {
  const { start, end, logarithmic } = interval;
  const draw = draws(`${seed}:${key}`);
  if (!(start < end) || !Number.isFinite(Number(end) - Number(start))) {
    throw new InputError("an interval must be finite, and start below its end");
  }
  if (logarithmic && start <= 0) throw new InputError("a log interval must be positive");
  const [low, high] = [start, end].map(logarithmic ? log : Number);
  return Array.from({ length: count }, () => {
    const point = low + (high - low) * draw();
    const sample = Math.max(Number(start), logarithmic ? exp(point) : point);
    // Rounding can reach the end, which the interval leaves out.
    if (sample >= end) return start;
    return typeof start === "bigint" ? BigInt(Math.floor(sample)) : sample;
  });
}

/** A sweep's override for one of its values. */
export function withValue(override: Override, value: Element): Override {
  const text = `${override.prefix}${targetOf(override)}=${spell(value)}`;
  return { ...override, text, value, place: overridePlace(text) };
}

/** The overrides that one override stands for. */
export function alternatives(
  override: Override,
  repository: Repository,
  sampling: () => Sampling,
): Override[] {
  const { value = null, key, prefix } = override;
  if (value === "" || value instanceof ListEdit) return [override];
  let values: readonly Element[];
  if (value instanceof Choice) values = value.items;
  else if (value instanceof Range) values = rangeValues(value);
  else if (value instanceof Glob) values = globValues(value, key, repository);
  else if (value instanceof Interval) values = intervalValues(value, key, sampling());
  else return [{ ...override, text: `${prefix}${targetOf(override)}=${spell(value)}` }];
  if (isHydraOverride(override)) throw new InputError("the hydra settings cannot be swept");
  if (values.length === 0) throw new InputError("the sweep has no values");
  return values.map((item) => withValue(override, item));
}

/** As in Hydra, a repeated key keeps its first position and its last value. List edits add up. */
export function latestOf(overrides: readonly Override[]): Override[] {
  const latest = new Map<unknown, Override>();
  for (const override of overrides) {
    const addsUp = override.value instanceof ListEdit;
    latest.set(addsUp ? override : override.prefix + targetOf(override), override);
  }
  return [...latest.values()];
}

/** Every combination, the last override varying fastest. All intervals vary together, as one. */
export function gridJobs(
  overrides: readonly Override[],
  repository: Repository,
  sampling: () => Sampling,
): Override[][] {
  const axes = new Map<unknown, number>();
  let total = 1;
  const columns = latestOf(overrides).map((override) =>
    blaming(override.place, () => {
      const values = alternatives(override, repository, sampling);
      const axis = override.value instanceof Interval ? Interval : override;
      if (!axes.has(axis)) {
        total *= values.length;
        axes.set(axis, total);
      }
      checkSweepSize(total);
      return { values, combinations: axes.get(axis)! };
    })
  );
  const overridesOf = (job: number): Override[] =>
    columns.map(({ values, combinations }) => {
      const combination = Math.floor(job * combinations / total);
      return values[combination % values.length];
    });
  return Array.from({ length: total }, (_, job) => overridesOf(job));
}
