/** Tensors nested in lists, records and maps. */
import { InputError, under } from "../errors.ts";
import type { Tensor } from "../tensor/tensor.ts";
import { checkedTensor, isTensor } from "./values.ts";

/** `T` with `Leaf` in the place of each tensor. */
export type Mapped<T, Leaf = Tensor> = T extends Tensor ? Leaf
  : T extends ReadonlyMap<infer Key, infer Value> ? Map<Key, Mapped<Value, Leaf>>
  : { -readonly [Key in keyof T]: Mapped<T[Key], Leaf> };

/** The items of a list, record or map. */
function itemsOf(branch: unknown): Map<unknown, unknown> {
  if (branch instanceof Map) return branch;
  if (Array.isArray(branch)) return new Map(branch.entries());
  const isRecord = branch && [Object.prototype, null].includes(Object.getPrototypeOf(branch));
  if (isRecord) return new Map(Object.entries(branch));
  throw new InputError("expected a tensor, or a list, record or map of tensors");
}

function visit(trees: readonly unknown[], change: (leaves: Tensor[]) => unknown): unknown {
  const [first] = trees;
  if (isTensor(first)) return change(trees.map(checkedTensor));
  const all = trees.map(itemsOf);
  const keys = [...all[0].keys()];
  const hasSameKeys = (items: Map<unknown, unknown>): boolean =>
    items.size === keys.length && keys.every((key) => items.has(key));
  if (!all.every(hasSameKeys)) {
    const lists = new Set(all.map((items) => `[${[...items.keys()].join(", ")}]`));
    throw new InputError(`the keys differ: ${[...lists].join(" and ")}`);
  }
  const entries = keys.map((key) => {
    const children = all.map((items) => items.get(key));
    const pathStep = typeof key === "number" ? key : String(key);
    const changed = under([pathStep], () => visit(children, change));
    return [key, changed] as const;
  });
  if (first instanceof Map) return new Map(entries);
  return Array.isArray(first) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
}

/** The structure that `trees` share, with what `change` makes of the tensors at each place. */
export function zipTrees<T, Leaf>(
  trees: readonly T[],
  change: (leaves: Tensor[]) => Leaf,
): Mapped<T, Leaf> {
  return visit(trees, change) as Mapped<T, Leaf>;
}

export function mapTree<T, Leaf>(tree: T, change: (leaf: Tensor) => Leaf): Mapped<T, Leaf> {
  return zipTrees([tree], ([leaf]) => change(leaf));
}

/** A tree for each of the parts into which `cut` divides every tensor. */
export function cutTree<T>(tree: T, cut: (leaf: Tensor) => Tensor[]): Mapped<T>[] {
  const parts = new Map<Tensor, Tensor[]>();
  mapTree(tree, (leaf) => parts.set(leaf, cut(leaf)));
  const counts = [...new Set(parts.values().map(({ length }) => length))];
  if (counts.length > 1) {
    throw new InputError(
      `the tensors fall into ${counts.join(" and ")} parts: their lengths differ`,
    );
  }
  return Array.from(
    { length: counts[0] ?? 0 },
    (_, i) => mapTree(tree, (leaf) => parts.get(leaf)![i]),
  );
}
