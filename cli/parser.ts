/** The one module that knows the argument parser, so that it can be swapped. */
import { Command as Commander, CommanderError, InvalidArgumentError, Option } from "commander";
import { expandHome } from "../lib/paths.ts";
import { VERSION } from "../lib/version.ts";
import { print, tell } from "./print.ts";

export interface Flag {
  /** Such as `-o, --output <file>`. */
  readonly flag: string;
  readonly doc: string;
  readonly required?: boolean;
  /** It may be given several times, and its value is a list. */
  readonly repeats?: boolean;
  /** Its value is a positive integer. */
  readonly counts?: boolean;
}

export interface Command {
  readonly name: string;
  readonly doc: string;
  /** `<required>`, `[optional]`, and with `...` a list. */
  readonly arguments: readonly { readonly name: string; readonly doc: string }[];
  readonly flags: readonly Flag[];
  /** Command lines, less the leading `datagen`. */
  readonly examples: readonly string[];
  readonly hidden?: boolean;
  /** Its action, which takes the arguments and then the flags. */
  load(): Promise<(...given: never[]) => void | Promise<void>>;
}

const USAGE_ERROR = 2;
/** How a flag or an argument that takes a path is spelt. */
const PATH = /<(files?|dir)\b/;

function positiveInteger(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("It must be a positive integer.");
  return Number(text);
}

function optionOf({ flag, doc, required = false, repeats, counts }: Flag): Option {
  const option = new Option(flag, doc).makeOptionMandatory(required);
  const parse = PATH.test(flag) ? expandHome : String;
  if (repeats) {
    option.argParser((value: string, earlier: string[] = []) => [...earlier, parse(value)]);
  } else if (option.required) option.argParser((value: string) => parse(value));
  return counts ? option.argParser(positiveInteger) : option;
}

function examplesText(lines: readonly string[]): string {
  return `\nExamples:${lines.map((line) => `\n  datagen ${line}`).join("")}`;
}

function addCommand(program: Commander, command: Command): void {
  const added = program.command(command.name, { hidden: command.hidden })
    .description(command.doc)
    .addHelpText("after", examplesText(command.examples));
  for (const argument of command.arguments) added.argument(argument.name, argument.doc);
  for (const flag of command.flags) added.addOption(optionOf(flag));
  added.action(async (...given) => {
    const action = await command.load();
    // The last is the parser's own object.
    const values = given.slice(0, -1).map((value, i) => {
      if (!PATH.test(command.arguments[i]?.name ?? "")) return value;
      return Array.isArray(value) ? value.map(expandHome) : expandHome(value);
    });
    await action(...values as never[]);
  });
}

/** Follows the parser's own message with the fix, where it has given none. */
async function advise(
  { message }: CommanderError,
  commands: readonly Command[],
  args: readonly string[],
): Promise<void> {
  const [, kind, word] = /^error: unknown (option|command) '(.*)'$/.exec(message.split("\n")[0]) ??
    [];
  if (kind === "command" && /\.ya?ml$/.test(word)) tell(`  to run a config: datagen run ${word}`);
  const command = commands.find(({ name }) => args.includes(name));
  const takesOverrides = command?.arguments.some(({ name }) => name.includes("overrides"));
  if (kind !== "option" || !takesOverrides || message.includes("Did you mean")) return;
  const { flagAdvice } = await import("./flag_advice.ts");
  tell(`  ${flagAdvice(word, args)}`);
}

/** Runs the command that `args` name. A usage error is printed, and sets the exit code. */
export async function dispatch(
  commands: readonly Command[],
  args: readonly string[],
): Promise<void> {
  const firstExamples = commands.flatMap(({ examples }) => examples.slice(0, 1));
  const program = new Commander("datagen")
    .description("Turns composed YAML into synthetic tensors.")
    .version(VERSION)
    .option("--debug", "show a stack trace with any error")
    .configureOutput({
      writeOut: print,
      writeErr: tell,
      getOutHasColors: () => false,
      getErrHasColors: () => false,
    })
    .configureHelp({ showGlobalOptions: true })
    .addHelpText("after", examplesText(firstExamples.slice(0, 6)))
    .exitOverride();
  for (const command of commands) addCommand(program, command);
  try {
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    await advise(error, commands, args);
    Deno.exitCode = error.exitCode === 0 ? 0 : USAGE_ERROR;
  }
}
