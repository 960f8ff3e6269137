/** Turns a config and a command line's overrides into jobs: one, or one for each point of a sweep. */
import { InputError } from "../errors.ts";
import { composeTree } from "./composition.ts";
import type { Context } from "./defaults/merge_order.ts";
import type { Environment } from "./evaluator.ts";
import { Evaluator } from "./evaluator.ts";
import { blaming } from "./fault.ts";
import { Choice, Interval, isSweep, valueOf } from "./grammar/argument.ts";
import { type Override, parseOverride, targetOf } from "./grammar/override.ts";
import { HydraSettings } from "./hydra.ts";
import { Job } from "./job.ts";
import { Node } from "./node.ts";
import { defaultResolvers, type ResolverRegistry } from "./resolvers/registry.ts";
import { type Origin, Repository } from "./sources/repository.ts";
import { sweepJobs } from "./sweeps/sweeper.ts";

export interface JobRequest extends Origin {
  readonly overrides: readonly string[];
  /** Overrides that hold unless `overrides` has one for the same key. */
  readonly defaultOverrides?: readonly string[];
  readonly multirun?: boolean;
  readonly resolvers?: ResolverRegistry;
  /** Top-level keys that, with all below them, can be overridden without `+`. */
  readonly openKeys?: readonly string[];
  /** Open keys where `KEY=name` sets the `_target_` of a mapping, and keeps its other keys. */
  readonly namedKeys?: readonly string[];
  /** The key that a root with a `_target_` stands for, so that `KEY.x=1` reaches the root's `x`. */
  readonly rootKey?: string;
  /** The default of `hydra.job.name`, in place of the config's name. */
  readonly jobName?: string;
  /** The instant that `now` gives. */
  readonly now?: Date;
  /** Is told each warning once. By default they go to stderr. */
  readonly warn?: (message: string) => void;
}

function environmentOf({ resolvers, now, warn }: JobRequest): Environment {
  const told = new Set<string>();
  return {
    resolvers: resolvers ?? defaultResolvers,
    now: now ?? new Date(),
    warn(message) {
      if (told.has(message)) return;
      told.add(message);
      if (warn) warn(message);
      else console.error(`warning: ${message}`);
    },
  };
}

function overridesOf({ overrides, defaultOverrides = [] }: JobRequest): Override[] {
  const given = overrides.map((text) => parseOverride(text));
  const keys = new Set(given.map(targetOf));
  const defaults = defaultOverrides.map((text) => parseOverride(text));
  // An added key stays, as the override that changes it needs it to be there.
  const holds = (override: Override): boolean => {
    const target = targetOf(override);
    if (!keys.has(target)) return true;
    const isAddedAgain = given.some((later) => later.prefix === "+" && targetOf(later) === target);
    return override.prefix.startsWith("+") && !isAddedAgain;
  };
  return [...defaults.filter(holds), ...given];
}

function extendSearchPath(overrides: readonly Override[], context: Context): void {
  const { repository, warn } = context;
  const { body } = repository.primary;
  const override = overrides.findLast(({ key }) => key === "hydra.searchpath");
  const node = override
    ? blaming(override.place, () => Node.of(valueOf(override.value ?? []), body, override.place))
    : body.at(["hydra", "searchpath"]);
  const paths = node ? new Evaluator(body, context).resolve(node) : [];
  if (!Array.isArray(paths) || !paths.every((path) => typeof path === "string")) {
    throw new InputError("hydra.searchpath must be a list of strings", { place: node?.place });
  }
  for (const path of paths) {
    if (path.startsWith("pkg://")) warn(`hydra.searchpath: skipping ${path}, a Python package`);
    else repository.addFolder(path.replace(/^file:\/\//, ""));
  }
}

function wantsSweep(settings: HydraSettings): boolean {
  if (settings.get("mode") === null) return false;
  const mode = settings.text("mode").replace("RunMode.", "");
  if (mode !== "RUN" && mode !== "MULTIRUN") settings.refuse("mode", "RUN or MULTIRUN");
  return mode === "MULTIRUN";
}

function refuseSweep({ value, key, place }: Override): never {
  const hint = value instanceof Choice
    ? `add -m to sweep; or write ${key}=[a,b] for a list, or "${key}='a,b'" for a string`
    : "add -m to sweep";
  throw new InputError(`${key} is given several values, but this is a single run`, { place, hint });
}

/** Composes the config of each job that a command line stands for. */
export function composeJobs(request: JobRequest): Job[] {
  const { openKeys = [], namedKeys, rootKey, jobName: name } = request;
  const repository = new Repository(request);
  const context: Context = { ...environmentOf(request), repository, openKeys, namedKeys, rootKey };
  const overrides = overridesOf(request);
  const configName = repository.primaryPath;
  extendSearchPath(overrides, context);

  // The config itself can ask for a sweep, so the `hydra` node is composed first.
  const fixed = overrides.filter(({ value }) => !isSweep(value));
  const samples = overrides.some(({ value }) => value instanceof Interval) || request.multirun;
  const preview = composeTree(fixed, context, samples ? ["hydra", "seed"] : ["hydra"]);
  const settings = new HydraSettings(preview.tree.evaluator(), false);
  if (!wantsSweep(settings) && !request.multirun) {
    overrides.filter(({ value }) => isSweep(value)).forEach(refuseSweep);
    return [new Job({ configName, overrides, name }, context)];
  }
  return sweepJobs(overrides, preview, context).map((chosen, number) =>
    new Job({ configName, overrides: chosen, number, name }, context)
  );
}
