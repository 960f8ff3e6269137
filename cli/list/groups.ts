/** The targets by purpose. A family of the catalogue is in one group, so a new target needs no entry. */
import { FAMILIES } from "../../lib/generators/catalogue.ts";
import type { Target } from "../../lib/registry/mod.ts";

export interface Group {
  readonly title: string;
  /** How to spell the twins that an overview leaves out. */
  readonly twins?: string;
  /** Families of the catalogue, or the kinds of targets that are in none. */
  readonly holds: readonly string[];
}

export const COMMON: Group = { title: "Start here", holds: [] };
export const OTHERS: Group = { title: "Plugins", holds: [] };

const GROUPS: readonly Group[] = [
  COMMON,
  { title: "Trends, seasons and waves", holds: ["trends", "seasons", "periodic", "rowPeriodic"] },
  { title: "Models and processes", holds: ["processes", "counts", "gaussian", "regimes"] },
  { title: "Correlated channels", holds: ["channels", "copulas"] },
  { title: "A random model for each row", holds: ["priors"] },
  { title: "Anomalies and flaws", holds: ["anomalies", "imperfections"] },
  { title: "Your data, and augmentation", holds: ["load", "resample", "augmentations"] },
  { title: "Distributions", twins: "most also as Rand*, some as Trunc*", holds: ["distribution"] },
  { title: "Joining and choosing", holds: ["formula", "compose", "timeseries"] },
  { title: "Math and building blocks", holds: ["sequence", "tensor"] },
  { title: "Transforms", twins: "most also as *_along_batch", holds: ["transformer", "steps"] },
  { title: "Classification and regression", holds: ["example"] },
  { title: "Transition matrices", holds: ["transition"] },
  { title: "Stopping and callbacks", holds: ["tester", "condition", "handler"] },
  OTHERS,
];

const COMMON_NAMES: readonly string[] = [
  "datagen.Formula",
  "startorch.sequence.SineWave",
  "startorch.sequence.RandNormal",
  "startorch.sequence.RandWienerProcess",
  "datagen.SARIMA",
  "datagen.Anomalies",
  "datagen.KernelSynth",
  "datagen.Chooser",
  "datagen.LoadSeries",
];

/** Targets whose purpose is that of another family than their own. */
const STRAYS: readonly (readonly [name: RegExp, family: string])[] = [
  [/^datagen\.\w+Wave$/, "periodic"],
  [/^datagen\.Load/, "load"],
  [/^startorch\.sequence\.(AutoRegressive|MarkovChain)$/, "processes"],
  [/^startorch\.sequence\.(Cat2|MultinomialChoice)$/, "compose"],
];

const FAMILY_OF: ReadonlyMap<Target, string> = new Map(
  Object.entries(FAMILIES).flatMap(([family, targets]) =>
    [targets].flat().map((target) => [target, family] as const)
  ),
);

function familyOf(target: Target): string {
  const stray = STRAYS.find(([name]) => name.test(target.name));
  if (stray) return stray[1];
  const controlsRun = ["tester", "condition", "handler"].includes(target.kind ?? "");
  return FAMILY_OF.get(target) ?? (controlsRun ? target.kind! : "");
}

function groupOf(target: Target): Group {
  if (COMMON_NAMES.includes(target.name)) return COMMON;
  const family = familyOf(target);
  return GROUPS.find(({ holds }) => holds.includes(family)) ?? OTHERS;
}

function placeIn(group: Group, target: Target): number {
  if (group === COMMON) return COMMON_NAMES.indexOf(target.name);
  return group.holds.indexOf(familyOf(target));
}

/** The groups that hold any of `targets`, the most used first. */
export function grouped(targets: readonly Target[]): [Group, Target[]][] {
  const byGroup = Map.groupBy(targets, groupOf);
  return GROUPS.filter((group) => byGroup.has(group)).map((group) => {
    const members = byGroup.get(group)!;
    return [group, members.sort((a, b) => placeIn(group, a) - placeIn(group, b))];
  });
}
