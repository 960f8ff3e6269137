/** The `# @package` header of a config file. */
import { InputError, nearest } from "../../errors.ts";
import type { Warning } from "../../warnings.ts";

export interface Header {
  readonly package?: string;
  /** About lines that look like a package header, and that Hydra does not take for one. */
  readonly warnings?: readonly Warning[];
}

/** A comment that is two words, such as `# @package: a`, or `# package _global_`. */
const LOOK_ALIKE = /^#+[ \t]*(?:@(\w+)\S*[ \t]+(\S+)|(package):?[ \t]+(_global_\S*))[ \t]*$/;

function lookAlikes(lines: readonly string[], file: string): Warning[] {
  return lines.flatMap((text, i) => {
    const [word, name] = LOOK_ALIKE.exec(text)?.slice(1).filter(Boolean) ?? [];
    if (!word || !nearest(word.toLowerCase(), ["package"])) return [];
    return {
      reason: "this line is not a package header, so it is ignored, as in Hydra",
      place: { file, line: i + 1 },
      hint: `to make it one, write "# @package ${name}" as the file's first line`,
    };
  });
}

/** Headers are the `# @KEY VALUE` lines at the very top; any other line but a blank one ends them. */
export function parseHeader(text: string, file: string): Header {
  const lines = text.split("\n");
  let name: string | undefined;
  for (const [i, line] of lines.entries()) {
    if (line.trim() === "") continue;
    const words = /^\s*#\s*@(.*)/.exec(line)?.[1].trimEnd().split(/\s+/);
    if (!words) break;
    if (!/^package\b/.test(words[0])) continue;
    if (words.length !== 2) {
      const place = { file, line: i + 1 };
      throw new InputError('the header must read "# @package NAME"', { place });
    }
    if (words[0] === "package") name = words[1];
  }
  return name === undefined ? { warnings: lookAlikes(lines, file) } : { package: name };
}
