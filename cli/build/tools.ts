import { join } from "node:path";
import { DatagenError, RunError } from "../../lib/errors.ts";

/** The checkout. */
export const ROOT: string = join(import.meta.dirname!, "..", "..");

/**
 * For the executable's runtime. `--no-lazy` gets functions into the code cache, and not only each
 * module's top level. The others fix the room for young objects: less would slow the start, and
 * more would add tens of MB to each thread in a long run.
 */
export const V8_FLAGS = "--v8-flags=--no-lazy,--min-semi-space-size=4,--max-semi-space-size=4";

/** Runs a program to its end and returns its stdout. A failure throws, with its stderr. */
export async function runTool(
  program: string,
  args: readonly string[],
  options: Deno.CommandOptions = {},
): Promise<string> {
  const env = { NO_COLOR: "1", RUST_BACKTRACE: "0", DENO_NO_UPDATE_CHECK: "1", ...options.env };
  const { success, stdout, stderr } = await new Deno.Command(program, {
    ...options,
    args: [...args],
    env,
  }).output();
  const decoder = new TextDecoder();
  if (success) return decoder.decode(stdout);
  const hint = options.signal?.aborted ? "it took too long" : decoder.decode(stderr).trim();
  throw new RunError(`\`${program} ${args[0]}\` failed`, { hint });
}

/** Lends `use` a new folder, in `parent` or among the system's temporary files. */
export async function withTempFolder<T>(
  use: (folder: string) => Promise<T>,
  parent?: string,
): Promise<T> {
  const folder = await Deno.makeTempDir({ prefix: ".datagen-build-", dir: parent });
  try {
    return await use(folder);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}

/** Runs a task, and turns the faults that have an explanation into a message and an exit code. */
export async function runTask(task: () => Promise<unknown>): Promise<void> {
  try {
    await task();
  } catch (error) {
    const isSystemError = error instanceof Error && "code" in error;
    if (!(error instanceof DatagenError) && !isSystemError) throw error;
    console.error(error.message);
    Deno.exitCode = error instanceof DatagenError ? error.exitCode : 1;
  }
}
