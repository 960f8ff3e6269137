import { FUNCTIONS } from "../../lib/formula/mod.ts";
import { defaultRegistry } from "../../lib/plan/registry.ts";
import { endingsOf } from "../../lib/registry/describe.ts";
import type { Candidate } from "./candidate.ts";

/** The main names that start with `typed`; failing that, the others, and formula functions. */
export function targetNames(typed: string): Candidate[] {
  const targets = defaultRegistry.targets();
  const isMain = targets.some(({ name }) => name.startsWith(typed));
  const named = targets.flatMap((target) => {
    const names = isMain ? [target.name] : endingsOf(target);
    const fitting = names.filter((name) => name.startsWith(typed));
    // One name a target is enough.
    return fitting.slice(0, 1).map((word) => ({ word, doc: target.doc }));
  });
  const functions = [...FUNCTIONS.values()].filter(({ name }) => !isMain && name.startsWith(typed));
  return [...named, ...functions.map(({ name, doc }) => ({ word: name, doc }))];
}
