import type { KeyPath, Place } from "../errors.ts";
import { composeTree, type Composition, fromRoot } from "./composition.ts";
import type { Context } from "./defaults/merge_order.ts";
import type { Evaluator } from "./evaluator.ts";
import { explain } from "./explain.ts";
import { ignoringInputError } from "./fault.ts";
import { isHydraOverride } from "./grammar/override.ts";
import { fillHydra, HydraSettings, type Identity } from "./hydra.ts";
import { Node, splitKey } from "./node.ts";
import type { ConfigMap, Value } from "./value.ts";
import { placeWithin } from "./yaml/columns.ts";
import { toYaml } from "./yaml/mod.ts";

/** One composed config: a single run, or one point of a sweep. */
export class Job {
  /** Its position in the sweep, from 0. */
  readonly number: number;
  /** Its overrides, with each sweep replaced by this job's value, and without those of `hydra`. */
  readonly overrides: readonly string[];
  readonly hydra: HydraSettings;
  /** @internal */
  readonly composition: Composition;
  readonly #evaluator: Evaluator;
  readonly #rootKey?: string;

  /** @internal */
  constructor(identity: Identity, context: Context) {
    this.number = identity.number ?? 0;
    const ownOverrides = identity.overrides.filter((override) => !isHydraOverride(override));
    this.overrides = ownOverrides.map(({ text }) => text);
    this.composition = composeTree(identity.overrides, context);
    this.#rootKey = context.rootKey;
    this.#evaluator = this.composition.tree.evaluator();
    this.hydra = new HydraSettings(this.#evaluator, identity.number !== undefined);
    fillHydra(this.composition, identity, this.hydra, this.#evaluator, context.repository.folders);
  }

  /** `hydra.job.name`, which is the config's name unless it is set. */
  get name(): string {
    return this.hydra.text("job.name");
  }

  /** The root without its `hydra` node. */
  #own(): Node {
    const { content, place } = this.#evaluator.root;
    const own = new Node(undefined, place);
    own.content = new Map(content as Map<string, Node>);
    own.content.delete("hydra");
    return own;
  }

  /** The config with its interpolations and `???` left in. */
  get config(): ConfigMap {
    return this.#own().raw() as ConfigMap;
  }

  resolve(): ConfigMap {
    return this.#evaluator.resolve(this.#own()) as ConfigMap;
  }

  /** The resolved value at `key`. Nothing is resolved that this key does not need. */
  get(key: KeyPath): Value | undefined {
    if (key.length === 0) return this.resolve();
    let node: Node | undefined = this.#evaluator.root;
    for (const segment of key) {
      if (node?.isMissing) break;
      node = node && this.#evaluator.follow(node).child(segment);
    }
    return node && this.#evaluator.resolve(node);
  }

  /**
   * Where the value at `key` was written, or else the nearest value around it. With
   * `offset`, it is the place of that character of the value's text.
   */
  placeOf(key: KeyPath, offset?: number): Place | undefined {
    let node = this.#evaluator.root;
    // An error's key starts with the root key even where the root has a parameter of that name.
    const isRoot = key[0] === this.#rootKey && node.child("_target_") !== undefined;
    for (const segment of key.slice(isRoot ? 1 : 0)) {
      const child = node.child(segment);
      if (!child) break;
      const target = ignoringInputError(() => this.#evaluator.follow(child));
      node = target ?? child;
    }
    if (offset === undefined || !node.place) return node.place;
    const text = ignoringInputError(() => this.#evaluator.resolve(node));
    return typeof text === "string" ? placeWithin(node.place, text, offset) : node.place;
  }

  /** Lines that say what set the value at `key`, and what it replaced. */
  explain(key: string | KeyPath): string {
    const path = typeof key === "string" ? splitKey(key) : key;
    return explain(
      fromRoot(path, this.#evaluator.root, this.#rootKey),
      this.composition,
      this.#evaluator,
    );
  }

  /** The texts of `config.yaml`, `hydra.yaml` and `overrides.yaml`, by those names. */
  records(): Map<string, string> {
    const hydra = this.#evaluator.root.child("hydra")!.raw() as ConfigMap;
    for (const [section, key] of [["job", "override_dirname"], ["runtime", "output_dir"]]) {
      (hydra.get(section) as ConfigMap).set(key, this.hydra.get(`${section}.${key}`));
    }
    return new Map([
      ["config.yaml", toYaml(this.config)],
      ["hydra.yaml", toYaml(new Map([["hydra", hydra]]))],
      ["overrides.yaml", toYaml([...this.overrides])],
    ]);
  }
}
