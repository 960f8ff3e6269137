/** `deno task install`: builds the executable into the `bin` folder of a root. */
import { homedir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { buildCommand, buildExecutable, type BuildOptions, FILE_NAME } from "./executable.ts";
import { runTask } from "./tools.ts";

const { root, ...options } = buildCommand("install")
  .option("--root <dir>", "install to <dir>/bin (default: $DENO_INSTALL_ROOT, or ~/.local)")
  .parse().opts<BuildOptions & { root?: string }>();

// A task runs in the checkout, but a relative root is meant from where it was typed.
const bin = resolve(
  Deno.env.get("INIT_CWD") ?? ".",
  root ?? (Deno.env.get("DENO_INSTALL_ROOT") || join(homedir(), ".local")),
  "bin",
);
await runTask(async () => {
  await buildExecutable(join(bin, FILE_NAME), options);
  const onPath = Deno.env.get("PATH")?.split(delimiter).some((folder) => resolve(folder) === bin);
  if (!onPath) console.error(`Add ${bin} to your PATH to run it as datagen`);
});
