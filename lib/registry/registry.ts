import { InputError, nearest } from "../errors.ts";
import type { Params, Target } from "./target.ts";

function namesOf(target: Target): string[] {
  return [target.name, ...target.aliases ?? []];
}

function packageOf(target: Target): string {
  return target.name.split(".")[0];
}

function withoutPackage(fullName: string): string {
  return fullName.replace(/^.*?\./, "");
}

/** Keeps the candidates that pass `test`, unless none does. */
function prefer(candidates: Target[], test: (target: Target) => boolean): Target[] {
  const passing = candidates.filter(test);
  return passing.length ? passing : candidates;
}

/** The targets that configs may name. A name only ever looks one up: it never imports code. */
export class Registry {
  /** The objects that `registerValue` has named. */
  readonly values: Map<unknown, unknown> = new Map();
  readonly #byName = new Map<string, Target>();

  /** A registry that holds `targets` and no others. */
  constructor(targets: Iterable<Target> = []) {
    for (const target of targets) this.register(target);
  }

  /** Adds a target under its name and aliases. Throws an `InputError` if one of them is taken. */
  register<P extends Params>(target: Target<P>): this {
    const taken = namesOf(target).find((name) => this.#byName.has(name));
    if (taken) throw new InputError(`cannot register "${taken}": a target has that name already`);
    for (const name of namesOf(target)) this.#byName.set(name, target);
    return this;
  }

  /** Names an object that is not called. A config reaches it with `_call_: false`. */
  registerValue(name: string, value: unknown): this {
    this.values.set(name, value);
    return this;
  }

  /** Every target once, in the order registered. */
  targets(): Target[] {
    return [...new Set(this.#byName.values())];
  }

  /**
   * The targets that `name` may mean: a full name, or the last parts of one. Where several end so,
   * those of the wanted `kinds` come first, then those that only lack their package, and then the
   * package registered first, so that a new package never takes a short name away.
   */
  matches(name: string, kinds: readonly string[] = []): Target[] {
    const exact = this.#byName.get(name);
    if (exact) return [exact];
    const endsInName = (full: string): boolean => full.endsWith(`.${name}`);
    const candidates = this.targets().filter((target) => namesOf(target).some(endsInName));
    const wanted = prefer(candidates, (target) => kinds.includes(target.kind ?? ""));
    const ofFirstPackage = wanted.filter((target) => packageOf(target) === packageOf(wanted[0]));
    return prefer(ofFirstPackage, (target) => namesOf(target).map(withoutPackage).includes(name));
  }

  /** The one target that `name` means. */
  find(name: string, kinds: readonly string[] = []): Target {
    const found = this.matches(name, kinds);
    if (found.length === 1) return found[0];
    if (found.length) {
      const hint = `write one of ${found.map((target) => target.name).join(", ")}`;
      throw new InputError(`target "${name}" is ambiguous`, { hint });
    }
    const guess = this.#guess(name, kinds);
    throw new InputError(`unknown target "${name}"`, {
      hint: guess ? `did you mean ${guess}?` : "`datagen list` shows the targets",
    });
  }

  #guess(name: string, kinds: readonly string[]): string | undefined {
    const last = (full: string): string => full.slice(full.lastIndexOf(".") + 1);
    const wanted = prefer(this.targets(), (target) => kinds.includes(target.kind ?? ""));
    const names = [...wanted.flatMap(namesOf), ...this.#byName.keys()];
    const tail = nearest(last(name), names.map(last));
    const candidates = names.filter((full) => last(full) === tail);
    return nearest(name, candidates) ?? candidates[0];
  }
}
