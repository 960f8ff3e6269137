/** Follows the sweeper that a config chose: a grid, or an optimiser's trials. */
import { formatFault } from "../../errors.ts";
import type { Composition } from "../composition.ts";
import type { Context } from "../defaults/merge_order.ts";
import type { Evaluator } from "../evaluator.ts";
import { ignoringInputError } from "../fault.ts";
import { Interval } from "../grammar/argument.ts";
import type { Override } from "../grammar/override.ts";
import { checkSweepSize } from "../grammar/range.ts";
import { HydraSettings } from "../hydra.ts";
import { str } from "../python/text.ts";
import { gridJobs, type Sampling } from "./grid.ts";
import { searchSpace } from "./space.ts";
import { trialJobs } from "./trials.ts";

/** Where a sweeper keeps its number of trials and its own form of search space. */
interface Sweeper {
  readonly name: string;
  readonly countKey: string;
  readonly defaultCount: number;
  readonly spaceKey?: string;
}

const BASIC: Sweeper = { name: "Basic", countKey: "sweeper.n_trials", defaultCount: 10 };

const OPTIMISERS: readonly Sweeper[] = [
  {
    name: "Optuna",
    countKey: "sweeper.n_trials",
    defaultCount: 20,
    spaceKey: "sweeper.search_space",
  },
  {
    name: "Nevergrad",
    countKey: "sweeper.optim.budget",
    defaultCount: 80,
    spaceKey: "sweeper.parametrization",
  },
  {
    name: "Ax",
    countKey: "sweeper.ax_config.max_trials",
    defaultCount: 10,
    spaceKey: "sweeper.ax_config.params",
  },
];

function samplingOf(sweeper: Sweeper, settings: HydraSettings, preview: Evaluator): Sampling {
  const { defaultCount } = sweeper;
  const countKey = settings.node(sweeper.countKey) ? sweeper.countKey : BASIC.countKey;
  const count = settings.get(countKey);
  if (count === null) {
    preview.environment.warn(
      `sampling ${defaultCount} points; hydra.${sweeper.countKey}=N sets the count`,
    );
  } else if (typeof count !== "bigint" || count < 1n) {
    settings.refuse(countKey, "a positive integer");
  }
  checkSweepSize(Number(count));
  const own = preview.root.child("seed");
  const seed = settings.get("sweeper.seed") ?? settings.get("sweeper.sampler.seed") ??
    settings.get("sweeper.optim.seed") ?? (own && ignoringInputError(() => preview.resolve(own)));
  return { count: Number(count ?? defaultCount), seed: str(seed ?? 0n) };
}

/** The overrides of each job of a sweep. Of the composition, only `hydra` and `seed` are read. */
export function sweepJobs(
  overrides: readonly Override[],
  { tree, choices }: Composition,
  { repository, warn }: Context,
): Override[][] {
  const preview = tree.evaluator();
  const settings = new HydraSettings(preview, false);
  const target = str(settings.get("sweeper._target_"));
  const chosen = choices.get("hydra/sweeper")?.entry.option;
  const optimiser = OPTIMISERS.find(({ name }) =>
    target.endsWith(`.${name}Sweeper`) || chosen === name.toLowerCase()
  );
  for (const group of optimiser ? ["hydra/launcher"] : ["hydra/launcher", "hydra/sweeper"]) {
    const option = choices.get(group)?.entry.option ?? "basic";
    if (option !== "basic") warn(`${group}=${option} is a Python plugin; datagen uses its own`);
  }
  const swept = [...searchSpace(settings, optimiser?.spaceKey), ...overrides];
  if (!optimiser) {
    const count = settings.node(BASIC.countKey);
    if (count?.content && !swept.some(({ value }) => value instanceof Interval)) {
      warn(formatFault("there is no interval to sample, so every combination is run", {
        place: count.place,
        key: count.path(),
        hint: "to draw that many of them, add hydra/sweeper=optuna",
      }));
    }
    return gridJobs(swept, repository, () => samplingOf(BASIC, settings, preview));
  }
  const trials = trialJobs(swept, repository, {
    ...samplingOf(optimiser, settings, preview),
    includesStop: optimiser.name === "Optuna",
    repeats: !str(settings.get("sweeper.sampler._target_")).endsWith(".GridSampler"),
  });
  warn(
    `hydra/sweeper: ${optimiser.name} is a Python plugin, so nothing is optimised; ` +
      `datagen draws ${trials.length} trial(s) at random from the search space`,
  );
  return trials;
}
