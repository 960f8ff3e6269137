/** The configs of the `hydra` node. */
import type { Place } from "../../errors.ts";
import { MISSING, Node } from "../node.ts";
import { fromPlain } from "../plain.ts";
import { configOf, listPaths, type Source, withoutExtension } from "./config.ts";

/** The place of every value that no user wrote. */
export const BUILT_IN: Place = { file: "built-in default" };

/** Hydra's and its plugins' options, the default first. They are accepted, and hold no settings. */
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
  runtime: { cwd: MISSING, output_dir: MISSING, choices: {} },
  verbose: false,
};

/** The parts of the `hydra` node whose keys depend on a plugin, and so need no `+`. */
export const OPEN_HYDRA_KEYS: readonly string[] = [...Object.keys(GROUPS), "callbacks"];

const PATHS = Object.entries(GROUPS)
  .flatMap(([group, options]) => options.map((option) => `hydra/${group}/${option}`));

export const STOCK: Source = {
  load(path) {
    const name = withoutExtension(path);
    const isRoot = name === "hydra/config";
    if (!isRoot && !PATHS.includes(name)) return undefined;
    const body = Node.of(fromPlain(isRoot ? HYDRA : {}), undefined, BUILT_IN);
    return configOf(body, BUILT_IN.file, /^hydra\/(output|env)\//.test(name) ? "hydra" : undefined);
  },
  list: (group) => group.startsWith("hydra/") ? listPaths(PATHS, group) : undefined,
};

/** Whether `path` is the option that one of these groups has unless another is chosen. */
export function isStockDefault(path: string): boolean {
  return path === "hydra/config" || (/\/(default|basic)$/.test(path) && PATHS.includes(path));
}
