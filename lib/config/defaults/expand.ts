/** Walks the tree of defaults lists, and gives the configs to merge in order. */
import { didYouMean, formatFault, InputError, type Place } from "../../errors.ts";
import { type Environment, Evaluator } from "../evaluator.ts";
import { blaming } from "../fault.ts";
import type { Override } from "../grammar/override.ts";
import { checkNesting, LIMITS, overLimit } from "../limits.ts";
import { MISSING, Node } from "../node.ts";
import type { Config } from "../sources/config.ts";
import type { Repository } from "../sources/repository.ts";
import { BUILT_IN, isStockGroup } from "../sources/stock.ts";
import type { Value } from "../value.ts";
import {
  configEntry,
  type Entry,
  groupOf,
  keyOf,
  type Option,
  packageOf,
  type Scope,
  TOP,
} from "./entry.ts";
import { packageWarnings } from "./package_warnings.ts";

/** A config to merge at a package, a patch to apply there, or the package to be emptied. */
export interface Step {
  readonly package: string;
  readonly config?: Config;
  readonly edits?: readonly Override[];
  /** The package of the config that holds a patch. */
  readonly holder?: string;
  readonly clears?: Place;
}

/** A wish, from the command line or an `override` entry, for a group's option or its removal. */
export interface Selection {
  readonly option: Option;
  readonly place?: Place;
  used?: boolean;
}

/** The option that a group ended with. */
export interface Chosen {
  readonly entry: Entry;
  readonly package: string;
  /** The entry as its defaults list wrote it. */
  readonly written: Entry;
}

export interface Wishes {
  readonly selections: Map<string, Selection>;
  readonly deletions: Map<string, Selection>;
  readonly appended: Entry[];
}

function isInterpolated({ kind, group, option }: Entry): boolean {
  return typeof option === "string" && (kind === "config" ? group + option : option).includes("${");
}

/** Later entries are expanded first, so that their `override`s are known to the earlier ones. */
export class Expansion {
  readonly choices = new Map<string, Chosen>();
  readonly #merged = new Set<string>();
  /** The files being expanded, outermost first. */
  readonly #open: string[] = [];
  #count = 0;
  #inInterpolated = false;

  constructor(
    private readonly repository: Repository,
    private readonly wishes: Wishes,
    private readonly environment: Environment,
    private readonly skipMissing: boolean,
  ) {}

  steps(): Step[] {
    const { primary, primaryPath } = this.repository;
    const own = this.#config(primary, configEntry(primaryPath), TOP, this.wishes.appended);
    return [...this.#entry(configEntry("hydra/config"), TOP), ...own];
  }

  #config(config: Config, entry: Entry, outer: Scope, appended: Entry[] = []): Step[] {
    const { file } = config;
    if (file !== BUILT_IN.file && this.#open.includes(file)) {
      const files = [...this.#open.slice(this.#open.indexOf(file)), file];
      throw new InputError(`the defaults lists form a cycle: ${files.join(" -> ")}`);
    }
    this.#count += 1;
    if (this.#count > LIMITS.configs) {
      throw overLimit("the defaults tree", LIMITS.configs, "configs");
    }
    this.#open.push(file);
    checkNesting(this.#open.length);
    const scope = {
      group: groupOf(entry, outer),
      package: packageOf(entry, outer, config.package),
    };
    for (const warning of [...config.warnings ?? [], ...packageWarnings(config, entry, outer)]) {
      this.environment.warn(formatFault(warning.reason, warning));
    }
    const self: Step = { package: scope.package, config };
    const listed = this.#withoutOverrides(config.defaults, scope);
    if (!listed.some(({ kind }) => kind === "self")) {
      listed.push({ kind: "self", group: "", option: null });
    }
    const steps = this.#list([...listed, ...appended], scope, self);
    this.#open.pop();
    return steps;
  }

  /** Whether the group is Hydra's or a plugin's, and not one that the user added under `hydra/`. */
  #isHydras({ group }: Entry): boolean {
    return isStockGroup(group) || (group.startsWith("hydra/") && !this.repository.hasGroup(group));
  }

  /** Records a list's `override` entries, and returns the others. */
  #withoutOverrides(entries: readonly Entry[], scope: Scope): Entry[] {
    let override: Entry | undefined;
    return entries.filter((entry) => {
      const { kind, place } = entry;
      // Hydra 1.0 chose its own groups without the keyword.
      if (!entry.override && !(kind === "group" && this.#isHydras(entry))) {
        if (!override || kind === "self" || kind === "patch") return true;
        throw new InputError(`"override ${override.group}" must come after this entry`, { place });
      }
      if (this.#inInterpolated) {
        throw new InputError("a config chosen by interpolation cannot override a group", { place });
      }
      if (entry.override) override = entry;
      const key = keyOf(entry, scope);
      const { selections } = this.wishes;
      if (!selections.has(key)) selections.set(key, { option: entry.option, place });
      return false;
    });
  }

  #list(written: Entry[], scope: Scope, self: Step): Step[] {
    const steps: Step[][] = written.map(() => []);
    const entries = [...written];
    const deferred: number[] = [];
    for (let i = written.length - 1; i >= 0; i--) {
      const entry = this.#selected(written[i], scope);
      entries[i] = entry;
      if (entry.kind === "self") steps[i] = [self];
      else if (entry.edits) {
        steps[i] = [{
          package: packageOf(entry, scope),
          edits: entry.edits,
          holder: scope.package,
        }];
      } else if (isInterpolated(entry)) deferred.push(i);
      else steps[i] = this.#entry(entry, scope, written[i]);
    }
    const wasInInterpolated = this.#inInterpolated;
    this.#inInterpolated = true;
    for (const i of deferred) {
      const resolved = this.#interpolated(entries[i], entries, scope);
      steps[i] = this.#entry(resolved, scope, written[i]);
    }
    this.#inInterpolated = wasInInterpolated;
    return steps.flat();
  }

  #selected(entry: Entry, scope: Scope): Entry {
    const selection = entry.kind === "group" && this.wishes.selections.get(keyOf(entry, scope));
    if (!selection) return entry;
    selection.used = true;
    return { ...entry, option: selection.option, place: selection.place };
  }

  /** Resolves an entry's name, which can see the options chosen and Hydra 1.0's `defaults`. */
  #interpolated(entry: Entry, siblings: Entry[], scope: Scope): Entry {
    const known = new Map<string, Value>(
      [...this.choices].map(([key, chosen]) => [key, chosen.entry.option as Value]),
    );
    const groups = [...known.keys()].join(", ") || "none is chosen here";
    const hint = `a defaults list can refer only to the options of groups: ${groups}`;
    known.set(
      "defaults",
      siblings.map((other) => new Map([[keyOf(other, scope), other.option as Value]])),
    );
    const root = Node.of(known);
    const isConfig = entry.kind === "config";
    try {
      const text = Node.of((isConfig ? entry.group : "") + entry.option, root);
      const name = new Evaluator(root, this.environment).resolve(text);
      if (typeof name !== "string") throw new InputError(`${entry.option} does not give a name`);
      return isConfig ? configEntry(name, entry) : { ...entry, option: name };
    } catch (error) {
      throw error instanceof InputError
        ? new InputError(error.reason, { place: entry.place, hint })
        : error;
    }
  }

  #entry(entry: Entry, scope: Scope, written: Entry = entry): Step[] {
    return blaming(entry.place, () => {
      const { option } = entry;
      const key = entry.kind === "group" ? keyOf(entry, scope) : undefined;
      if (key !== undefined && this.#isDeleted(key, option)) return [];
      const cleared = entry.replaces
        ? [{ package: packageOf(entry, scope), clears: entry.place }]
        : [];
      if (option !== null && typeof option !== "string") {
        return [...cleared, ...this.#options(option, entry, scope)];
      }
      if (key !== undefined) {
        this.#choose(key, { entry, written, package: packageOf(entry, scope) });
      }
      if (option === null || (option === MISSING && this.skipMissing)) return [];
      const group = groupOf(entry, scope);
      if (option === MISSING) {
        throw new InputError(`an option of ${group} must be chosen, as in ${key ?? group}=OPTION`, {
          hint: this.#optionsHint(group),
        });
      }
      const config = this.repository.load(group ? `${group}/${option}` : option);
      if (!config && entry.optional) return [];
      if (!config) {
        throw new InputError(`cannot find the config ${this.repository.describe(group, option)}`, {
          hint: didYouMean(option, this.repository.list(group).options) ?? this.#optionsHint(group),
        });
      }
      if (key !== undefined && config.defaults.every(({ override }) => override)) {
        if (this.#merged.has(key)) throw new InputError(`${key} is in the defaults list twice`);
        this.#merged.add(key);
      }
      return [...cleared, ...this.#config(config, entry, scope)];
    });
  }

  #options(names: readonly string[], entry: Entry, scope: Scope): Step[] {
    const lastFirst = names.toReversed().map((name) => {
      if (name.includes("${")) throw new InputError("a list of options cannot hold interpolations");
      const option = configEntry(`${entry.group}/${name}`, { ...entry, replaces: false });
      return this.#entry(option, scope);
    });
    return lastFirst.reverse().flat();
  }

  #isDeleted(key: string, option: Option): boolean {
    const deletion = this.wishes.deletions.get(key);
    if (!deletion || (deletion.option !== null && deletion.option !== option)) return false;
    deletion.used = true;
    return true;
  }

  #choose(key: string, chosen: Chosen): void {
    const later = this.choices.get(key)?.entry;
    if (later && later.option !== chosen.entry.option) {
      throw new InputError(`${key} has two options, ${chosen.entry.option} and ${later.option}`, {
        place: later.place,
        hint:
          `to replace the first, write "override ${key}: ${later.option}" in a defaults list, or ${key}=${later.option} on the command line`,
      });
    }
    this.choices.set(key, chosen);
  }

  #optionsHint(group: string): string | undefined {
    const { options } = this.repository.list(group);
    return options.length ? `the options are ${options.join(", ")}` : undefined;
  }
}
