/** A target is one declaration; this turns it into an entry of the registry. */
import type { Params, Parsed, Signature, Target } from "../registry/mod.ts";
import type { Frame } from "./frame.ts";
import { Generator, placed } from "./generator.ts";
import { type Input, type Kind, KINDS, type Output } from "./kinds.ts";
import type { Motion } from "./motion.ts";

/** One way to make a target: its constructor, or one of its `_init_` factories. */
export interface Declaration<K extends Kind, P extends Params> {
  /** One line for `describe` and the reference, a formula where there is one. */
  readonly doc: string;
  /** The zod schema of each parameter, by its key in the config. Called only when needed. */
  readonly params?: () => P;
  /** Values for the parameters, where the ones their schemas suggest would not do. */
  readonly example?: Readonly<Record<string, unknown>>;
  /** Refuses, with `demand`, parameters that are each valid but do not fit together. */
  check?(params: Parsed<P>): void;
  /** Loads what `build` needs and cannot wait for. It is awaited before a run is traced. */
  prepare?(params: Parsed<P>): Promise<void>;
  /**
   * For a step, what it does to the places of values.
   * @ignore
   */
  motion?(params: Parsed<P>): Motion;
  /**
   * Builds the graph of the rows that `at` asks for. It may be called several times in a run, so it
   * draws only from `at.random`. `input` is what a transformer or step is applied to.
   */
  build(params: Parsed<P>, at: Frame, input: Input<K>): Output<K>;
}

/** What `defineGenerator` takes: a target's constructor, with its other names and factories. */
export interface TargetDeclaration<K extends Kind, P extends Params> extends Declaration<K, P> {
  /** Other full names that `_target_` may give. */
  readonly aliases?: readonly string[];
  /** The name in the printed form; by default the last part of the target's name. */
  readonly className?: string;
  /** Other ways to make it, by the name that `_init_` gives. */
  readonly factories?: Readonly<Record<string, Declaration<K, Params>>>;
}

/** An entry for a registry, which makes generators of the kind `K`. */
export type GeneratorTarget<K extends Kind = Kind> = Target<Params, Generator<K>>;

/**
 * Declares a generator, transformer or step under its full dotted `name`. Configs can use it once
 * the result is added to a registry.
 */
export function defineGenerator<K extends Kind, P extends Params>(
  kind: K,
  name: string,
  declaration: TargetDeclaration<K, P>,
): GeneratorTarget<K> {
  const { aliases, factories } = declaration;
  const className = declaration.className ?? name.slice(name.lastIndexOf(".") + 1);
  const signature = (declared: Declaration<K, Params>): Signature<Params, Generator<K>> => ({
    doc: declared.doc,
    params: declared.params,
    example: declared.example,
    create(given: Parsed<Params>): Generator<K> {
      declared.check?.(given);
      const params = placed(given);
      return new Generator({
        kind,
        name,
        className,
        params,
        prepare: () => declared.prepare?.(params),
        motion: declared.motion?.(params),
        get schemas(): Params {
          return declared.params?.() ?? {};
        },
        build: (at, input) => declared.build(params, at, input),
      });
    },
  });
  return {
    ...signature(declaration),
    name,
    aliases,
    kind,
    factories: factories && Object.fromEntries(
      Object.entries(factories).map(([factory, declared]) => [factory, signature(declared)]),
    ),
  };
}

/** Types a factory's `build` by its `params`. */
export function factory<K extends Kind, P extends Params>(
  _kind: K,
  declaration: Declaration<K, P>,
): Declaration<K, Params> {
  return declaration;
}

/**
 * Declares targets of startorch's `module` of `kind`. Each answers to its short name, its class name
 * and its module path. A name that is already the class name has no short form.
 */
export function startorch<K extends Kind>(
  kind: K,
  module: string,
): <P extends Params>(name: string, declaration: TargetDeclaration<K, P>) => GeneratorTarget<K> {
  const { suffix } = KINDS[kind];
  const prefix = `startorch.${kind}`;
  return (name, declaration) => {
    const className = declaration.className ?? (name.endsWith(suffix) ? name : name + suffix);
    const classPath = `${prefix}.${className}`;
    const modulePath = `${prefix}.${module}.${className}`;
    const aliases = className === name ? [modulePath] : [classPath, modulePath];
    return defineGenerator(kind, `${prefix}.${name}`, { ...declaration, className, aliases });
  };
}
