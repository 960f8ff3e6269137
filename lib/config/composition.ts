/** Composes one config: defaults lists, then patches, then the overrides of values. */
import { InputError, type KeyPath } from "../errors.ts";
import type { Step } from "./defaults/expand.ts";
import { type Context, type MergeOrder, mergeOrderOf } from "./defaults/merge_order.ts";
import { type Aim, applyEdit } from "./edit.ts";
import { blaming } from "./fault.ts";
import type { Override } from "./grammar/override.ts";
import { Node, splitKey } from "./node.ts";
import { OPEN_HYDRA_KEYS } from "./sources/stock.ts";
import { Tree } from "./tree.ts";

export interface Composition extends MergeOrder {
  readonly tree: Tree;
}

/** Whether the root is itself what `rootKey` would hold. */
function isBareTarget(root: Node, rootKey: string | undefined): boolean {
  return rootKey !== undefined && root.child("_target_") !== undefined && !root.child(rootKey);
}

/** Drops `rootKey` from the start of a path where the root stands for that key. */
export function fromRoot<Path extends KeyPath>(
  path: Path,
  root: Node,
  rootKey?: string,
): Path[number][] {
  const startsAtRoot = path[0] === rootKey && isBareTarget(root, rootKey);
  return path.slice(startsAtRoot ? 1 : 0);
}

/** Whether the key at `path` may be added without `+`. */
function isOpen(path: KeyPath, { tree, steps, choices }: Composition, context: Context): boolean {
  const top = String(path[0]);
  const { root } = tree;
  if (top === "hydra") return OPEN_HYDRA_KEYS.includes(String(path[1]));
  if (isBareTarget(root, context.rootKey)) return true;
  if (context.openKeys.includes(top)) {
    // Nothing else would notice a slip inside the user's own group, so Hydra's rule holds there.
    const entry = choices.get(top)?.entry;
    const isOwnGroup = Boolean(entry?.option) && !entry?.replaces;
    const hasTarget = root.at([top, "_target_"]) !== undefined;
    return path.length === 1 || !isOwnGroup || hasTarget;
  }
  return steps.some(({ config, package: target }) => {
    const base = splitKey(target);
    return base.every((key, i) => key === path[i]) &&
      config?.type?.declares(path.slice(base.length));
  });
}

function aimAt(path: readonly string[], composition: Composition, context: Context): Aim {
  const aimed = fromRoot(path, composition.tree.root, context.rootKey);
  return {
    path: aimed,
    isOpen: isOpen(aimed, composition, context),
    isNamed: aimed.length === 1 && !!context.namedKeys?.includes(aimed[0]),
    mayAdd: (mapping, key) => isOpen([...mapping.path(), String(key)], composition, context),
  };
}

/** A patch's keys lie below its package, unless they start with `_global_`. */
function patchPath(key: string, step: Step): string[] {
  const [first, ...rest] = splitKey(key);
  if (first === "_global_") return rest;
  return first === "_here_"
    ? [...splitKey(step.holder ?? ""), ...rest]
    : [...splitKey(step.package), first, ...rest];
}

function mergeStep(tree: Tree, { config, clears, package: target }: Step): void {
  const source = clears ? Node.of(null, undefined, clears) : config?.body;
  if (source) blaming(source.place, () => tree.mergeAt(splitKey(target), source));
}

/**
 * With `only`, the result is a preview: groups may be left unchosen, and of the overrides of values
 * just those under these top-level keys are applied.
 */
export function composeTree(
  overrides: readonly Override[],
  context: Context,
  only?: readonly string[],
): Composition {
  const tree = new Tree(context.repository.primary.body.place, context);
  const composition = { ...mergeOrderOf(overrides, context, only !== undefined), tree };
  const apply = (override: Override, path: string[]): void => {
    if (only && !only.includes(path[0])) return;
    applyEdit(tree, override, aimAt(path, composition, context));
  };
  for (const step of composition.steps) mergeStep(tree, step);
  for (const step of composition.steps) {
    for (const edit of step.edits ?? []) apply(edit, patchPath(edit.key, step));
  }
  for (const edit of composition.edits) apply(edit, splitKey(edit.key));
  const hydra = tree.root.child("hydra");
  if (!(hydra?.content instanceof Map)) {
    throw new InputError("hydra must stay a mapping", { place: hydra?.place });
  }
  return composition;
}
