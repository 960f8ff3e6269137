/** A user's shell: an empty folder, with a `datagen` on PATH that runs this checkout. */
import { mkdirSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { DATAGEN, finish, inFolder } from "../cli/support.ts";

export interface Shell {
  /** The working directory. */
  readonly cwd: string;
  /** A folder beside it, for the test's own files. */
  readonly scratch: string;
  readonly env: Record<string, string>;
}

export function quoted(word: string) {
  return `'${word.replaceAll("'", `'\\''`)}'`;
}

/** Deno's cache, which it would otherwise look for under the new home. */
function denoDir(): string {
  const { stdout } = new Deno.Command(Deno.execPath(), { args: ["info", "--json"] }).outputSync();
  return JSON.parse(new TextDecoder().decode(stdout)).denoDir;
}

const DENO_DIR = Deno.env.get("DENO_DIR") ?? denoDir();

/** The home is new too, so that no command touches the real one. */
export function inShell(test: (shell: Shell) => void | Promise<void>) {
  return inFolder((scratch) => {
    const [cwd, bin, home] = ["work", "bin", "home"].map((name) => join(scratch, name));
    for (const folder of [cwd, bin, home]) mkdirSync(folder);
    const script = `#!/bin/sh\nexec ${DATAGEN.map(quoted).join(" ")} "$@"\n`;
    writeFileSync(join(bin, "datagen"), script, { mode: 0o755 });
    const env = {
      PATH: [bin, dirname(Deno.execPath()), Deno.env.get("PATH")].join(delimiter),
      HOME: home,
      XDG_CONFIG_HOME: join(home, ".config"),
      XDG_DATA_HOME: join(home, ".local/share"),
      DENO_DIR,
      NO_COLOR: "1",
      ORT_DISABLE_TELEMETRY: "1",
    };
    return test({ cwd, scratch, env });
  });
}

/** Runs a command to its end, with `input` on its stdin. */
export async function runIn({ cwd, env }: Shell, [command, ...args]: string[], input = "") {
  const piped = { stdin: "piped", stdout: "piped", stderr: "piped" } as const;
  const signal = AbortSignal.timeout(15 * 60_000);
  return await finish(
    new Deno.Command(command, { args, cwd, env, signal, ...piped }).spawn(),
    input,
  );
}
