/** Top-level keys that nothing reads, and that resemble a run key. */
import type { Job } from "../../config/mod.ts";
import { formatWarning } from "../../warnings.ts";
import { RUN_KEYS, type RunKey } from "./names.ts";
import { resembledKey } from "./resemblance.ts";
import { interpolatedWords } from "./root_target.ts";

export interface Slip {
  readonly name: string;
  readonly meant: RunKey;
}

/** Whether an interpolation names the top-level key `name`, or a YAML alias copies from it. */
function isRead({ composition }: Job, name: string): boolean {
  const { root } = composition.tree;
  if (interpolatedWords(root.raw()).includes(name)) return true;
  const own = new Set(root.child(name)!.walk());
  const others = [...root.walk()].filter((node) => node !== root && !own.has(node));
  // `${${key}}` reads whatever name `key` holds.
  const computesKeys = others.some(({ template }) => /\$\{\s*\$\{/.test(template ?? ""));
  if (computesKeys && others.some(({ content }) => content === name)) return true;
  // An alias keeps the place of its anchor.
  const places = new Set([...own].map(({ place }) => place));
  return others.some(({ place }) => place?.line !== undefined && places.has(place));
}

export function slipsOf(job: Job): Slip[] {
  const { root } = job.composition.tree;
  // Beside a `_target_`, a stray key is refused as an unknown parameter.
  if (root.child("_target_")) return [];
  return [...root.keys()].flatMap((name) => {
    const meant = RUN_KEYS.includes(name as RunKey) ? undefined : resembledKey(name);
    return meant && !isRead(job, name) ? [{ name, meant }] : [];
  });
}

/** Warns of each slip once, however many jobs of a sweep have it. */
export function tellSlips(
  jobs: readonly Job[],
  notify: (message: string) => void = console.error,
): void {
  const told = new Set<string>();
  for (const job of jobs) {
    for (const { name, meant } of slipsOf(job)) {
      if (told.has(name)) continue;
      told.add(name);
      notify(formatWarning({
        place: job.placeOf([name]),
        key: [name],
        reason: "is no run key, and nothing reads it",
        hint: `did you mean ${meant}?`,
      }));
    }
  }
}
