import { didYouMean, InputError } from "./errors.ts";

/**
 * `options`, if it is an object with no keys but `known`. Deno runs a script without checking its
 * types, and Python's `sum(0)` or a misspelt key would otherwise give a wrong result in silence.
 */
export function checkedOptions<T extends object>(
  options: T | undefined,
  ...known: readonly (keyof T & string)[]
): Partial<T> {
  if (options === undefined) return {};
  const listed = (): string => `the options are ${known.join(", ")}`;
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new InputError(`expected an object of options, got ${Deno.inspect(options)}`, {
      hint: listed(),
    });
  }
  for (const key in options) {
    if (known.includes(key)) continue;
    throw new InputError(`there is no option "${key}"`, {
      hint: didYouMean(key, known) ?? listed(),
    });
  }
  return options;
}
