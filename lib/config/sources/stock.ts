/** The configs of the `hydra` node. */
import type { Place } from "../../errors.ts";
import { MISSING, Node } from "../node.ts";
import { fromPlain, type Plain } from "../plain.ts";
import { configOf, listPaths, type Source, withoutExtension } from "./config.ts";

/** The place of every value that no user wrote. */
export const BUILT_IN: Place = { file: "built-in default" };

/** Hydra's and its plugins' options, the default first. Few hold any settings. */
const GROUPS = {
  output: ["default"],
  launcher: ["basic", "joblib", "submitit_local", "submitit_slurm", "ray", "ray_aws", "rq"],
  sweeper: ["basic", "optuna", "ax", "nevergrad"],
  help: ["default"],
  hydra_help: ["default"],
  hydra_logging: ["default", "disabled", "none", "hydra_debug", "colorlog"],
  job_logging: ["default", "disabled", "none", "stdout", "colorlog"],
  env: ["default"],
};

const HYDRA = {
  defaults: [
    "_self_",
    ...Object.entries(GROUPS).map(([group, [first]]) => ({ [group]: first })),
    { callbacks: null },
  ],
  run: { dir: "outputs/${now:%Y-%m-%d}/${now:%H-%M-%S}" },
  sweep: { dir: "multirun/${now:%Y-%m-%d}/${now:%H-%M-%S}", subdir: "${hydra.job.num}" },
  mode: null,
  searchpath: [],
  output_subdir: ".hydra",
  overrides: { hydra: [], task: [] },
  job: {
    name: MISSING,
    chdir: null,
    override_dirname: MISSING,
    id: MISSING,
    num: MISSING,
    config_name: MISSING,
    env_set: {},
    env_copy: [],
    config: { override_dirname: { kv_sep: "=", item_sep: ",", exclude_keys: [] } },
  },
  runtime: {
    version: "1.3.8",
    version_base: "1.3",
    cwd: MISSING,
    config_sources: MISSING,
    output_dir: MISSING,
    choices: {},
  },
  verbose: false,
};

const SAMPLERS = ["tpe", "random", "cmaes", "nsgaii", "motpe", "grid"];

/** The configs that hold something. A sweep knows an optimiser by its `_target_`. */
const BODIES: Readonly<Record<string, Plain>> = {
  "hydra/config": HYDRA,
  "hydra/help/default": { app_name: "${hydra.job.name}" },
  "hydra/sweeper/optuna": {
    defaults: [{ "optional sampler": "tpe" }],
    _target_: "hydra_plugins.hydra_optuna_sweeper.optuna_sweeper.OptunaSweeper",
  },
  "hydra/sweeper/sampler/grid": { _target_: "optuna.samplers.GridSampler" },
  "hydra/sweeper/ax": { _target_: "hydra_plugins.hydra_ax_sweeper.ax_sweeper.AxSweeper" },
  "hydra/sweeper/nevergrad": {
    _target_: "hydra_plugins.hydra_nevergrad_sweeper.nevergrad_sweeper.NevergradSweeper",
  },
};

/** The parts of the `hydra` node whose keys depend on a plugin, and so need no `+`. */
export const OPEN_HYDRA_KEYS: readonly string[] = [...Object.keys(GROUPS), "callbacks"];

const PATHS = Object.entries({ ...GROUPS, "sweeper/sampler": SAMPLERS })
  .flatMap(([group, options]) => options.map((option) => `hydra/${group}/${option}`));

export const STOCK: Source = {
  load(path) {
    const name = withoutExtension(path);
    if (name !== "hydra/config" && !PATHS.includes(name)) return undefined;
    const body = Node.of(fromPlain(BODIES[name] ?? {}), undefined, BUILT_IN);
    const header = /^hydra\/(output|env)\//.test(name) ? { package: "hydra" } : {};
    return configOf(body, BUILT_IN.file, header);
  },
  list: (group) => group.startsWith("hydra/") ? listPaths(PATHS, group) : undefined,
};

/** Whether Hydra itself lists the group. Any other under `hydra/` is the user's. */
export function isStockGroup(group: string): boolean {
  return group === "hydra/sweeper/sampler" ||
    OPEN_HYDRA_KEYS.some((key) => group === `hydra/${key}`);
}

/** Whether `path` is the option that one of these groups has unless another is chosen. */
export function isStockDefault(path: string): boolean {
  return path === "hydra/config" || (/\/(default|basic)$/.test(path) && PATHS.includes(path));
}
