import { InputError } from "../../lib/errors.ts";
import type { Command } from "../parser.ts";
import { print } from "../print.ts";
import { candidates } from "./candidates.ts";
import { escape, splitLine } from "./line.ts";
import { SCRIPTS, SHELLS } from "./scripts.ts";

export function completions(shell: string): void {
  if (!SHELLS.includes(shell)) {
    throw new InputError(`cannot complete for "${shell}"`, {
      hint: `the shells are ${SHELLS.join(", ")}`,
    });
  }
  print(SCRIPTS[shell]);
}

/**
 * Prints a line for each candidate, with its description after a tab. fish gets the whole word, and
 * quotes it itself. The others get what is left to type, ready quoted. Users keep their scripts
 * across upgrades, so this form must not change.
 */
export async function complete(
  commands: readonly Command[],
  shell: string,
  line: string,
): Promise<void> {
  const { words, quote } = splitLine(line);
  const typed = words.at(-1)!;
  // Variables may be set before the program's name.
  const program = words.findIndex((word) => !/^\w+=/.test(word));
  const found = await candidates(commands, words.slice(program + 1));
  const answers = found.map(({ word, doc = "" }) => {
    const text = shell === "fish" ? word : escape(word.slice(typed.length), quote);
    return `${text}\t${doc}`;
  });
  if (answers.length) print(answers.join("\n"));
}
