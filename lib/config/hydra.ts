/** The `hydra` node: what a job writes into it, and what a run reads from it. */
import { basename, extname, join, resolve } from "node:path";

import { InputError } from "../errors.ts";
import { absolute, expandHome } from "../paths.ts";
import type { Composition } from "./composition.ts";
import type { Evaluator } from "./evaluator.ts";
import { isHydraOverride, type Override } from "./grammar/override.ts";
import { Node, splitKey } from "./node.ts";
import { fromPlain } from "./plain.ts";
import { kindOf, str } from "./python/text.ts";
import { BUILT_IN } from "./sources/stock.ts";
import { ALWAYS } from "./tree.ts";
import type { Value } from "./value.ts";

/** Matches an interpolation that leads to the run folder. */
const RUN_FOLDER = /hydra[:.] *(runtime\.output_dir|run\.dir|sweep\.(sub)?dir)/;

/** The settings under `hydra`. Each is resolved when it is read. */
export class HydraSettings {
  constructor(private readonly evaluator: Evaluator, readonly multirun: boolean) {}

  node(key: string): Node | undefined {
    return this.evaluator.select(`hydra.${key}`, this.evaluator.root);
  }

  /** The value of `hydra.KEY`; null if it is absent. */
  get(key: string): Value {
    const node = this.node(key);
    return node ? this.evaluator.value(node) : null;
  }

  refuse(key: string, wanted: string): never {
    const node = this.node(key);
    throw new InputError(`expected ${wanted}, got ${kindOf(node?.content ?? null)}`, {
      place: node?.place,
      key: ["hydra", ...splitKey(key)],
    });
  }

  text(key: string): string {
    const value = this.get(key);
    return typeof value === "object" ? this.refuse(key, "a string") : str(value);
  }

  /** The job's folder: `hydra.run.dir`, or `hydra.sweep.dir` and `subdir`. */
  get outputDir(): string {
    return this.multirun
      ? join(expandHome(this.text("sweep.dir")), this.text("sweep.subdir"))
      : expandHome(this.text("run.dir"));
  }

  /** The folder of the whole sweep; undefined for a single run. */
  get sweepDir(): string | undefined {
    return this.multirun ? expandHome(this.text("sweep.dir")) : undefined;
  }

  /** Whether the user set the job's folder. */
  get outputDirIsSet(): boolean {
    const keys = this.multirun ? ["sweep.dir", "sweep.subdir"] : ["run.dir"];
    return keys.some((key) =>
      this.evaluator.root.at(["hydra", ...splitKey(key)])?.place !== BUILT_IN
    );
  }

  /** Whether a value outside the `hydra` node refers to the job's folder. */
  get outputDirIsUsed(): boolean {
    return this.evaluator.root.children().some(([key, child]) =>
      key !== "hydra" && child.walk().some(({ template }) => RUN_FOLDER.test(template ?? ""))
    );
  }

  /** Where in the job's folder its config is recorded; null for nowhere. */
  get outputSubdir(): string | null {
    return this.get("output_subdir") === null ? null : this.text("output_subdir");
  }

  /** Whether relative outputs are inside the job's folder. */
  get chdir(): boolean {
    const value = this.get("job.chdir") ?? false;
    return typeof value === "boolean" ? value : this.refuse("job.chdir", "true or false");
  }

  /** Whether the chosen `hydra/job_logging` keeps a log file. */
  get logsToFile(): boolean {
    return !/^(disabled|none|stdout)$/.test(str(this.get("runtime.choices.hydra/job_logging")));
  }
}

function overrideDirname(overrides: readonly Override[], settings: HydraSettings): string {
  const base = "job.config.override_dirname";
  const excluded = settings.get(`${base}.exclude_keys`);
  if (!Array.isArray(excluded)) return settings.refuse(`${base}.exclude_keys`, "a list");
  const included = overrides.filter(({ key }) => !excluded.includes(key));
  const texts = included.map(({ text }) => text).sort();
  const itemSeparator = settings.text(`${base}.item_sep`);
  const valueSeparator = settings.text(`${base}.kv_sep`);
  return texts.join(itemSeparator).split("=").join(valueSeparator);
}

/** The search path in Hydra's order, where the primary config's folder comes second. */
function configSources(folders: readonly string[]): Value {
  const own = folders.map((folder, i) => ({
    path: absolute(folder),
    schema: "file",
    provider: i === 0 ? "main" : "hydra.searchpath in main",
  }));
  return fromPlain([
    { path: "hydra.conf", schema: "pkg", provider: "hydra" },
    ...own,
    { path: "", schema: "structured", provider: "schema" },
  ]);
}

/** What tells a job from the others of its command. */
export interface Identity {
  readonly configName: string;
  readonly overrides: readonly Override[];
  /** Its position in a sweep; undefined for a single run. */
  readonly number?: number;
  readonly name?: string;
}

/** Fills in what Hydra knows only at run time. */
export function fillHydra(
  { tree, choices }: Composition,
  identity: Identity,
  settings: HydraSettings,
  evaluator: Evaluator,
  folders: readonly string[],
): void {
  const { configName, overrides, number } = identity;
  const set = (key: string, value: Value): Node => {
    const path = ["hydra", ...splitKey(key)];
    tree.update(path, Node.of(value, undefined, BUILT_IN), ALWAYS, false);
    const node = tree.root.at(path)!;
    for (const part of node.walk()) part.literal = true;
    return node;
  };
  const ownOverrides = overrides.filter((override) => !isHydraOverride(override));
  set("mode", settings.multirun ? "MULTIRUN" : "RUN");
  set("overrides.hydra", overrides.filter(isHydraOverride).map(({ text }) => text));
  set("overrides.task", ownOverrides.map(({ text }) => text));
  set("job.config_name", configName);
  if (tree.root.at(["hydra", "job", "name"])?.isMissing) {
    const stem = configName === "-" ? "stdin" : basename(configName, extname(configName));
    set("job.name", identity.name ?? stem);
  }
  if (number !== undefined) {
    set("job.num", BigInt(number));
    set("job.id", String(number));
  }
  const cwd = Deno.cwd();
  set("runtime.cwd", cwd);
  set("runtime.config_sources", configSources(folders));
  set(
    "runtime.choices",
    new Map([...choices].map(([key, { entry }]) => [key, entry.option as Value])),
  );
  const dirnameNode = set("job.override_dirname", null);
  evaluator.define(dirnameNode, () => overrideDirname(ownOverrides, settings));
  const outputDirNode = set("runtime.output_dir", null);
  evaluator.define(outputDirNode, () => resolve(cwd, settings.outputDir));
}
