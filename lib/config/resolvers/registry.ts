import { DatagenError, didYouMean, InputError, messageOf } from "../../errors.ts";
import { checkedOptions } from "../../options.ts";
import type { Call, Result } from "../evaluator.ts";
import { fromPlain, toPlain } from "../plain.ts";
import type { Value } from "../value.ts";
import { onValues, type Resolver, type Resolvers } from "./call.ts";
import { HYA } from "./hya.ts";
import { STANDARD } from "./standard.ts";

/** How `ResolverRegistry.register` adds a resolver. */
export interface ResolverOptions {
  /** Allows replacing a resolver of the same name. */
  readonly replace?: boolean;
  /** Passes and takes exact values: `bigint` for an integer, `number` for a float, `Map`. */
  readonly exact?: boolean;
}

const BUILT_IN: Resolvers = { ...STANDARD, ...HYA };

/** The functions that `${name:arguments}` can call. A new registry holds the built-in ones. */
export class ResolverRegistry {
  readonly #resolvers = new Map<string, Resolver>(Object.entries(BUILT_IN));

  /** Whether a resolver has this name, be it built in or registered. */
  has(name: string): boolean {
    return this.#resolvers.has(name);
  }

  /** The name of every resolver, sorted. */
  names(): string[] {
    return [...this.#resolvers.keys()].sort();
  }

  /**
   * Lets configs call `resolver` as `${name:arguments}`. It is given the resolved arguments, and
   * returns data, not a promise. Throws an `InputError` if the name is malformed or taken.
   */
  register(
    name: string,
    resolver: (...args: never[]) => unknown,
    options?: ResolverOptions,
  ): this {
    const { replace, exact } = checkedOptions(options, "replace", "exact");
    if (!/^[a-z_][\w-]*(\.[a-z_][\w-]*)*$/i.test(name) || typeof resolver !== "function") {
      throw new InputError(`cannot register "${name}": a resolver is a dotted name and a function`);
    }
    // Release 1 had no `python_version`, so its users' code may register one.
    const givesWay = this.#resolvers.get(name) === STANDARD.python_version;
    if (this.has(name) && !replace && !givesWay) {
      throw new InputError(`a resolver is already registered as "${name}"`, {
        hint: "pass { replace: true } to replace it",
      });
    }
    const compute = (args: Value[]): Value => {
      try {
        const values = exact ? args : args.map(toPlain);
        const result = resolver(...values as never[]);
        return exact ? result as Value : fromPlain(result);
      } catch (cause) {
        throw cause instanceof DatagenError ? cause : new InputError(messageOf(cause), { cause });
      }
    };
    this.#resolvers.set(name, onValues(0, Infinity, compute));
    return this;
  }

  /** @internal */
  call(name: string, call: Call): Result {
    const resolver = this.#resolvers.get(name);
    if (!resolver) {
      throw new InputError(`unknown resolver "${name}"`, {
        hint: this.has(`hya.${name}`)
          ? `did you mean hya.${name}?`
          : didYouMean(name, this.names()),
      });
    }
    const [least, most] = resolver.arity;
    const given = call.args.length;
    if (given < least || given > most) {
      const bound = given < least ? `at least ${least}` : `at most ${most}`;
      const wanted = least === most ? least : bound;
      throw new InputError(`${name} takes ${wanted} argument(s), not ${given}`);
    }
    try {
      return resolver.run(call);
    } catch (error) {
      if (!(error instanceof InputError) || error.details.place) throw error;
      throw new InputError(`${name}: ${error.reason.replace(`${name}: `, "")}`, error.details);
    }
  }
}

/** The registry that is used where no other is given. */
export const defaultResolvers: ResolverRegistry = new ResolverRegistry();
