/** Says which file, line or override set a value, and what it replaced. */
import {
  didYouMean,
  formatKey,
  formatPlace,
  InputError,
  type KeyPath,
  messageOf,
} from "../errors.ts";
import type { Composition } from "./composition.ts";
import type { Entry } from "./defaults/entry.ts";
import type { Evaluator } from "./evaluator.ts";
import { toJson } from "./json.ts";
import { type Node, splitKey } from "./node.ts";

function where({ place }: Node | Entry): string {
  return place ? formatPlace(place) : "datagen";
}

/** Every node that has stood at `path`, the latest first, with the deletions among them. */
function history(root: Node, path: KeyPath): { node: Node; deleted: boolean }[] {
  let versions = [{ node: root, deleted: false }];
  for (const segment of path) {
    versions = versions.flatMap(({ node: parent }) => {
      const deletion = parent.removed?.get(parent.keyFor(segment));
      const found = [];
      for (let node = parent.child(segment) ?? deletion; node; node = node.replaced) {
        found.push({ node, deleted: node === deletion });
      }
      return found;
    });
  }
  return versions;
}

function resolution(node: Node, evaluator: Evaluator): string[] {
  if (!node.template) return [];
  try {
    return [`  resolves to ${toJson(evaluator.resolve(node))}`];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return [`  does not resolve: ${messageOf(error).split("\n")[0]}`];
  }
}

function explainValue(path: KeyPath, node: Node | undefined, evaluator: Evaluator): string[] {
  if (node?.content instanceof Map && node.content.size && !node.replaced) {
    return explainChildren(path, node, evaluator);
  }
  const versions = history(evaluator.root, node?.path() ?? path);
  const earlier = versions.filter((version) => version.node !== node);
  return [
    `${formatKey(path)}: ${node ? toJson(node.raw()) : "(absent)"}`,
    ...node ? [`  set by ${where(node)}`, ...resolution(node, evaluator)] : [],
    ...earlier.map(({ node: old, deleted }) =>
      deleted ? `  deleted by ${where(old)}` : `  replaced ${toJson(old.raw())} from ${where(old)}`
    ),
    ...node?.content instanceof Map ? explainChildren(path, node, evaluator) : [],
  ];
}

function explainChildren(path: KeyPath, node: Node, evaluator: Evaluator): string[] {
  return node.children().flatMap(([key, child]) => explainValue([...path, key], child, evaluator));
}

/** The groups whose options land at or above `path`. */
function explainChoices(path: KeyPath, { choices }: Composition): string[] {
  return [...choices].reverse()
    .filter(([, chosen]) => splitKey(chosen.package).every((key, i) => key === String(path[i])))
    .flatMap(([group, { entry, written }]) => [
      `group ${group}: ${entry.option}`,
      `  chosen by ${where(entry)}`,
      ...entry.place === written.place
        ? []
        : [`  replaced ${written.option} from ${where(written)}`],
    ]);
}

export function explain(path: KeyPath, composition: Composition, evaluator: Evaluator): string {
  let node: Node | undefined = evaluator.root;
  let parent = node;
  for (const segment of path) {
    if (!node) break;
    parent = evaluator.follow(node);
    node = parent.child(segment);
  }
  if (!node && history(evaluator.root, path).length === 0) {
    throw new InputError("no such key in the config", {
      key: path,
      hint: didYouMean(String(path.at(-1)), parent.keys()),
    });
  }
  const lines = [...explainValue(path, node, evaluator), ...explainChoices(path, composition)];
  return [...lines, ""].join("\n");
}
