/** Applies an override of a value. */
import { InputError } from "../errors.ts";
import { ignoringInputError, located } from "./fault.ts";
import { ListEdit, valueOf } from "./grammar/argument.ts";
import { checkTemplates } from "./grammar/interpolation.ts";
import type { Override } from "./grammar/override.ts";
import { Node } from "./node.ts";
import { equal } from "./python/arithmetic.ts";
import { kindOf, repr } from "./python/text.ts";
import { ALWAYS, type MayAdd, type Tree } from "./tree.ts";
import type { Value } from "./value.ts";

/** Where an override lands, and what it may add without `+`. */
export interface Aim {
  readonly path: readonly string[];
  readonly mayAdd: MayAdd;
  /** Whether the path is one that needs no `+`. */
  readonly isOpen: boolean;
  /** Whether a name given for a mapping there is its `_target_`. */
  readonly isNamed: boolean;
}

function nodeOf(value: Value, { place }: Override): Node {
  const node = Node.of(value, undefined, place);
  checkTemplates(node);
  return node;
}

/** Hydra counts null and `???` as nothing, for both `+` and `~`. */
function holdsNothing(tree: Tree, node: Node): boolean {
  const target = ignoringInputError(() => tree.evaluator().follow(node));
  return target !== undefined && (target.content === null || target.isMissing);
}

/** The node at `path`, reached through any interpolations before it. */
function find(tree: Tree, path: readonly string[]): Node | undefined {
  return tree.evaluator().select(path.slice(0, -1).join("."), tree.root)?.child(path.at(-1) ?? "");
}

function remove(tree: Tree, path: readonly string[], override: Override): void {
  const node = find(tree, path);
  const wanted = valueOf(override.value ?? null);
  if (!node) throw new InputError("cannot delete it: no such key in the config");
  if (holdsNothing(tree, node)) throw new InputError("cannot delete it: it has no value");
  if (wanted !== null) {
    const value = tree.evaluator().resolve(node);
    if (!equal(value, wanted)) {
      throw new InputError(`cannot delete it: its value is ${repr(value)}, not ${repr(wanted)}`);
    }
  }
  tree.remove(node.parent!, path.at(-1)!, override.place);
}

function editedItems(tree: Tree, items: Node[], edit: ListEdit, override: Override): Node[] {
  const { operation, args } = edit;
  const nodes = (values: Value[]): Node[] => values.map((value) => nodeOf(value, override));
  switch (operation) {
    case "append":
    case "extend_list":
      return [...items, ...nodes(args)];
    case "prepend":
      return [...nodes(args), ...items];
    case "insert":
      return items.toSpliced(Number(args[0]), 0, ...nodes(args.slice(1)));
    case "remove_at":
      if (items.at(Number(args[0]))) return items.toSpliced(Number(args[0]), 1);
      throw new InputError(`a list of ${items.length} has no item ${args[0]}`);
    case "remove_value": {
      const evaluator = tree.evaluator();
      const index = items.findIndex((item) =>
        equal(item.raw(), args[0]) ||
        ignoringInputError(() => equal(evaluator.resolve(item), args[0]))
      );
      if (index >= 0) return items.toSpliced(index, 1);
      throw new InputError(`the list does not hold ${repr(args[0])}`);
    }
    case "list_clear":
      return [];
  }
}

function editList(tree: Tree, aim: Aim, edit: ListEdit, override: Override): void {
  const node = find(tree, aim.path);
  if (!node && !aim.isOpen && !override.prefix) throw new InputError("no such key in the config");
  const items = node ? tree.evaluator().follow(node).content : [];
  if (!Array.isArray(items)) {
    throw new InputError(`${edit.operation}() needs a list, but this is ${kindOf(items)}`);
  }
  const list = new Node(undefined, override.place);
  list.content = editedItems(tree, items, edit, override);
  tree.update(aim.path, list, ALWAYS, true);
}

function set(tree: Tree, { path, mayAdd, isOpen, isNamed }: Aim, override: Override): void {
  const { prefix, text } = override;
  const source = nodeOf(valueOf(override.value!), override);
  const named = isNamed && !prefix && typeof source.content === "string" && find(tree, path);
  if (named && ignoringInputError(() => tree.evaluator().follow(named))?.content instanceof Map) {
    return tree.update([...path, "_target_"], source, ALWAYS, true);
  }
  const present = prefix === "+" && !source.isContainer && find(tree, path);
  if (present && !holdsNothing(tree, present)) {
    throw new InputError("cannot add it: the config already has this key", {
      hint: `to change it, use ${text.slice(1)} or +${text}`,
    });
  }
  tree.update(path, source, prefix ? ALWAYS : mayAdd, isOpen && !prefix);
}

export function applyEdit(tree: Tree, override: Override, aim: Aim): void {
  try {
    if (override.package !== undefined || override.key.includes("/")) {
      throw new InputError("no such config group", { key: [override.key] });
    }
    if (override.prefix === "~") remove(tree, aim.path, override);
    else if (override.value instanceof ListEdit) editList(tree, aim, override.value, override);
    else set(tree, aim, override);
  } catch (error) {
    throw located(error, override.place, aim.path);
  }
}
