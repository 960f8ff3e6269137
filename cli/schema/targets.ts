/** The schemas of mappings that have a `_target_`. */
import { endingsOf } from "../../lib/registry/describe.ts";
import type { Registry, Signature, Target } from "../../lib/registry/mod.ts";
import { Definitions, having, type Schema } from "./definitions.ts";
import { type Context, oneOf, propertiesOf, typed, UNRESOLVED } from "./values.ts";

const CONSTRUCTOR = "__init__";

function rare(description: string, schema: Schema): Schema {
  return { description, doNotSuggest: true, ...schema };
}

/** The keys that any target takes, beside `_target_` and `_init_`. */
const SPECIAL: Readonly<Record<string, Schema>> = {
  _args_: rare("Parameters by position", typed("array")),
  _partial_: rare("Leaves the call for later", typed("boolean")),
  _recursive_: rare("Whether the targets inside are built", typed("boolean")),
  _convert_: rare("How containers are passed", oneOf(["none", "partial", "object", "all"])),
  _call_: rare("With false, the target itself is the value", typed("boolean")),
};

/** Matches exactly `names`. Unlike an enum, it keeps them out of an editor's suggestions. */
function spelledAs(names: readonly string[]): Schema {
  const byLastPart = Map.groupBy(names, (name) => name.slice(name.lastIndexOf(".") + 1));
  const escape = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  const options = [...byLastPart].map(([last, names]) => {
    const prefixes = names.map((name) => escape(name.slice(0, -last.length)));
    return `(${prefixes.join("|")})${escape(last)}`;
  });
  return { type: "string", pattern: `^(${options.join("|")})$` };
}

/** A mapping with a `_target_`, in two halves. */
export interface Choice {
  /** The values of `_target_`. */
  readonly names: Schema;
  /** Checks the other keys, where `_target_` is known. */
  readonly parameters: Schema;
}

export class TargetSchemas implements Context {
  readonly definitions: Definitions = new Definitions();
  /** The targets whose names end in each text. */
  readonly #byEnding = new Map<string, Target[]>();

  constructor(private readonly registry: Registry) {
    for (const target of registry.targets()) {
      for (const ending of endingsOf(target)) {
        this.#byEnding.set(ending, [...this.#byEnding.get(ending) ?? [], target]);
      }
    }
  }

  /** `extra` are keys that belong to the place, such as a step's `keys`. */
  slot(kinds: readonly string[], extra: Readonly<Record<string, Schema>> = {}): Schema {
    return this.definitions.once(JSON.stringify([kinds, extra]), () => {
      const targets = this.registry.targets().filter(({ kind = "" }) => kinds.includes(kind));
      const { names, parameters } = this.#choice(targets, Object.keys(extra), (name) => {
        const all = this.#byEnding.get(name)!;
        return all.length === 1 ? all : this.registry.matches(name, kinds);
      });
      const mapping = { properties: { _target_: names, ...extra }, allOf: [parameters] };
      // A formula or a number stands for a sequence generator.
      if (kinds.includes("sequence")) return { type: ["object", "string", "number"], ...mapping };
      return typed("object", mapping);
    });
  }

  /** A target whose place is unknown, so that a short name that several share is left unchecked. */
  anywhere(extra: readonly string[]): Choice {
    const { names, parameters } = this.#choice(this.registry.targets(), extra, (name) => {
      return this.#byEnding.get(name)!;
    });
    const shared = [...this.#byEnding].filter(([, all]) => all.length > 1).map(([name]) => name);
    return { names: { anyOf: [names, spelledAs(shared)] }, parameters };
  }

  #choice(
    targets: readonly Target[],
    extra: readonly string[],
    meanings: (name: string) => readonly Target[],
  ): Choice {
    const { definitions } = this;
    const otherKeys = definitions.share(
      spelledAs(["_target_", "_init_", ...Object.keys(SPECIAL), ...extra]),
    );
    // Many targets take the same parameters, and so share one rule.
    const alike = Map.groupBy(targets, (target) => this.#parameters(target, otherKeys));
    const rules = [...alike].map(([parameters, group]) => {
      const names = group.flatMap((target) =>
        endingsOf(target).filter((name) => meanings(name).every((other) => other === target))
      );
      return { names: definitions.share(spelledAs(names)), parameters };
    });
    const suggested = [...Map.groupBy(targets, ({ kind }) => kind).values()].map((group) =>
      definitions.share({
        enum: group.map(({ name }) => name),
        enumDescriptions: group.map(({ doc = "" }) => doc),
      })
    );
    return {
      names: definitions.share({
        description: "What to build. `datagen list` shows the targets",
        anyOf: [...suggested, ...rules.map(({ names }) => names), UNRESOLVED],
      }),
      parameters: definitions.share({
        properties: SPECIAL,
        // Most rules recur in every slot that takes their kind.
        allOf: rules.map(({ names, parameters }) =>
          definitions.share({ if: having("_target_", names), then: parameters })
        ),
      }),
    };
  }

  #parameters(target: Target, otherKeys: Schema): Schema {
    const factories = Object.entries(target.factories ?? {});
    const own = this.#signature(target, otherKeys);
    const unnamed = { ...spelledAs([CONSTRUCTOR]), doNotSuggest: true };
    if (factories.length === 0) {
      return this.definitions.share({
        allOf: [own, this.definitions.share({ properties: { _init_: unnamed } })],
      });
    }
    const named = {
      enum: factories.map(([name]) => name),
      enumDescriptions: factories.map(([, { doc = "" }]) => doc),
    };
    return this.definitions.share({
      properties: {
        _init_: {
          description: "A factory, which has parameters of its own",
          anyOf: [named, spelledAs([CONSTRUCTOR]), UNRESOLVED],
        },
      },
      allOf: [
        { if: { properties: { _init_: unnamed } }, then: own },
        ...factories.map(([name, factory]) => ({
          if: having("_init_", { const: name }),
          then: this.#signature(factory, otherKeys),
        })),
      ],
    });
  }

  #signature(signature: Signature, otherKeys: Schema): Schema {
    const params = signature.params?.() ?? {};
    const names = Object.keys(params);
    return this.definitions.share({
      allOf: [this.definitions.share({ properties: propertiesOf(params, this) })],
      propertyNames: names.length ? { anyOf: [{ enum: names }, otherKeys] } : otherKeys,
    });
  }
}
