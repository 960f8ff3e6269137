/** What may stand at the end of a command line. It reads configs, and never loads a plugin. */
import { join } from "node:path";
import { embeddedConfigs } from "../embedded.ts";
import type { Command, Flag } from "../parser.ts";
import type { Candidate } from "./candidate.ts";
import { expandHome, paths } from "./files.ts";
import type { Source } from "./overrides.ts";
import { SHELLS } from "./scripts.ts";

const HELP: Flag = { flag: "-h, --help", doc: "show the usage and examples" };
const DEBUG: Flag = { flag: "--debug", doc: "show a stack trace with any error" };
const VERSION: Flag = { flag: "-V, --version", doc: "print the version" };

const FLAG_WITH_VALUE = /^(--[\w-]+)=(.*)/s;
const REDIRECTION = /^\d?[<>]+$/;

/** What the words before the cursor say. */
interface Given {
  readonly operands: string[];
  configDir?: string;
  /** The flag whose value comes next. */
  waiting?: Flag;
}

function spellings({ flag }: Flag): string[] {
  return flag.split(/,? /).filter((word) => word.startsWith("-"));
}

function plain(words: readonly string[]): Candidate[] {
  return words.map((word) => ({ word }));
}

function flags(all: readonly Flag[]): Candidate[] {
  return all.flatMap((flag) => spellings(flag).map((word) => ({ word, doc: flag.doc })));
}

/** `--flag=value` as two words, and any other as it is. */
function splitFlag(word: string): string[] {
  return FLAG_WITH_VALUE.exec(word)?.slice(1) ?? [word];
}

function read(command: Command, words: readonly string[]): Given {
  const given: Given = { operands: [] };
  for (const word of words.flatMap(splitFlag)) {
    if (given.waiting) {
      if (spellings(given.waiting).includes("--config-dir")) given.configDir = expandHome(word);
      given.waiting = undefined;
    } else if (/^-./.test(word)) {
      given.waiting = command.flags.find((flag) =>
        flag.flag.endsWith(">") && spellings(flag).includes(word)
      );
    } else given.operands.push(word);
  }
  return given;
}

function sourceOf({ operands: [file = "-", ...overrides], configDir }: Given): Source {
  return { file: expandHome(file), configDir, overrides };
}

function configNames(folder: string, typed: string): string[] {
  const prefix = join(folder, "/");
  return paths(prefix + typed, embeddedConfigs().keys())
    .filter((path) => /(\/|\.ya?ml)$/.test(path))
    .map((path) => path.slice(prefix.length).replace(/\.ya?ml$/, ""));
}

async function flagValues({ flag }: Flag, given: Given, typed: string): Promise<Candidate[]> {
  if (flag.endsWith("<file>")) return plain(paths(typed));
  if (flag.endsWith("<dir>")) {
    return plain(paths(typed, embeddedConfigs().keys()).filter((path) => path.endsWith("/")));
  }
  if (!flag.endsWith("<key>")) return [];
  return (await import("./overrides.ts")).configKeys(sourceOf(given), typed);
}

async function operands(command: Command, given: Given, typed: string): Promise<Candidate[]> {
  const names = command.arguments.map(({ name }) => name.slice(1, -1));
  const name = names[given.operands.length] ?? names.find((name) => name.endsWith("..."));
  if (name === "shell") return plain(SHELLS);
  if (name === "target") return (await import("./targets.ts")).targetNames(typed);
  if (name === "overrides...") {
    return (await import("./overrides.ts")).overrides(sourceOf(given), typed);
  }
  if (!name?.startsWith("file")) return [];
  if (given.configDir !== undefined) return plain(configNames(given.configDir, typed));
  const takesConfig = names.includes("overrides...");
  return plain(paths(typed, takesConfig ? embeddedConfigs().keys() : []));
}

async function offered(
  commands: readonly Command[],
  earlier: readonly string[],
  typed: string,
): Promise<Candidate[]> {
  const at = earlier.findIndex((word) => !word.startsWith("-"));
  const followsHelp = earlier[at] === "help" && at === earlier.length - 1;
  if (at < 0 || followsHelp) {
    if (typed.startsWith("-")) return flags([HELP, DEBUG, VERSION]);
    return commands.map(({ name, doc }) => ({ word: name, doc }));
  }
  const command = commands.find(({ name }) => name === earlier[at]);
  if (!command) return [];
  if (REDIRECTION.test(earlier.at(-1)!)) return plain(paths(typed));
  if (FLAG_WITH_VALUE.test(typed)) {
    const [flag, value] = splitFlag(typed);
    const values = await offered(commands, [...earlier, flag], value);
    return values.map((candidate) => ({ ...candidate, word: `${flag}=${candidate.word}` }));
  }
  const given = read(command, earlier.slice(at + 1));
  if (given.waiting) return await flagValues(given.waiting, given, typed);
  if (typed.startsWith("-")) return flags([...command.flags, HELP, DEBUG]);
  return await operands(command, given, typed);
}

/** `words` are those after the program's name. Each candidate starts with the last of them. */
export async function candidates(
  commands: readonly Command[],
  words: readonly string[],
): Promise<Candidate[]> {
  const typed = words.at(-1) ?? "";
  const shown = commands.filter(({ hidden }) => !hidden);
  const all = await offered(shown, words.slice(0, -1), typed);
  // A control character would break the answer's lines, or reach the terminal.
  const fitting = all.filter(({ word }) => word.startsWith(typed) && !/\p{Cc}/u.test(word));
  const byWord = Map.groupBy(fitting, ({ word }) => word);
  const distinct = [...byWord.values()].map(([first]) => first);
  return distinct.sort((a, b) => a.word < b.word ? -1 : 1);
}
