/** What to type in place of a flag that a command does not have. */
import { RUN_KEYS } from "../lib/plan/keys/names.ts";
import { resembledKey } from "../lib/plan/keys/resemblance.ts";

const LETTERS: Readonly<Record<string, string>> = {
  o: "output",
  f: "format",
  b: "batch_size",
  n: "batch_size",
  s: "seed",
  j: "threads",
};

/** The fix for `flag`, an unknown one among the `args` of a command that takes overrides. */
export function flagAdvice(flag: string, args: readonly string[]): string {
  const [, name, attached] = /^-+([^=]*)=?(.*)$/s.exec(flag)!;
  if (/^(c|cn|config|config-name|cp|config-path)$/.test(name)) {
    return "the config is the first argument, and --config-dir names its folder";
  }
  const next = args[args.indexOf(flag) + 1];
  const isValue = next !== undefined && !/^-\D|=/.test(next);
  const value = attached || (isValue ? next : "VALUE");
  const key = Object.hasOwn(LETTERS, name)
    ? LETTERS[name]
    : RUN_KEYS.find((key) => key === name) ?? resembledKey(name);
  return `a config's keys are set without dashes: write ${key ?? name}=${value}`;
}
