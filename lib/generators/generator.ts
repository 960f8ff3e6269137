import type { KeyPath } from "../errors.ts";
import { mappingOf, type Params } from "../registry/mod.ts";
import type { Frame } from "./frame.ts";
import { type Input, type Kind, KINDS, type Output } from "./kinds.ts";
import type { Motion } from "./motion.ts";
import { printed } from "./printed.ts";

/** A target with its parameters filled in. */
export interface Recipe<K extends Kind> {
  /** What it makes. */
  readonly kind: K;
  /** The target's full name. */
  readonly name: string;
  /** The name in the printed form. */
  readonly className: string;
  /** The schema of each parameter. */
  readonly schemas: Params;
  /** The parameters' values, with the defaults filled in. */
  readonly params: Readonly<Record<string, unknown>>;
  /**
   * For a step, what it does to the places of values.
   * @ignore
   */
  readonly motion?: Motion;
  /** Loads what `build` needs, but not what the generators among its parameters do. */
  prepare?(): Promise<void> | undefined;
  /** Builds its graph. Call `Frame.of` instead, which gives it a random stream of its own. */
  build(at: Frame, input: Input<K>): Output<K>;
}

/** An instantiated generator or transformer. It never computes: a `Frame` traces it into a graph. */
export class Generator<K extends Kind = Kind> {
  /** `key` is its place among its parent's parameters, which names its random stream. */
  constructor(readonly recipe: Recipe<K>, readonly key: KeyPath = []) {}

  /** What it makes, which decides the parameters that it may be given as. */
  get kind(): K {
    return this.recipe.kind;
  }

  /** How error messages speak of it. */
  get summary(): string {
    return `the ${KINDS[this.kind].noun} ${this.recipe.name}`;
  }

  /** Whether it is of one of `kinds`. */
  is<Wanted extends Kind>(...kinds: Wanted[]): this is Generator<Wanted> {
    return (kinds as Kind[]).includes(this.kind);
  }

  /** startorch's nested printed form. */
  toString(): string {
    return printed(this.recipe);
  }

  /** Makes `console.log` show the printed form. */
  [Symbol.for("Deno.customInspect")](): string {
    return this.toString();
  }
}

/** `value` with every generator in it told its key, so that one used twice draws twice. */
export function placed<T>(value: T, key: KeyPath = []): T {
  if (value instanceof Generator) return new Generator(value.recipe, key) as T;
  if (Array.isArray(value)) return value.map((item, i) => placed(item, [...key, i])) as T;
  const mapping = mappingOf(value);
  if (!mapping) return value;
  const entries = [...mapping].map(([name, x]) =>
    [name, placed(x, [...key, String(name)])] as const
  );
  return (value instanceof Map ? new Map(entries) : Object.fromEntries(entries)) as T;
}

function recipesIn(value: unknown): Recipe<Kind>[] {
  if (value instanceof Generator) return [value.recipe, ...recipesIn(value.recipe.params)];
  const items = Array.isArray(value) ? value : [...mappingOf(value)?.values() ?? []];
  return items.flatMap(recipesIn);
}

/** Loads what the generators anywhere in `value` need before they are traced. */
export async function prepare(value: unknown): Promise<void> {
  for (const recipe of recipesIn(value)) await recipe.prepare?.();
}
