import { DatagenError, messageOf } from "../lib/errors.ts";
import { COMMANDS } from "./commands.ts";
import { exit } from "./exit.ts";
import { dispatch } from "./parser.ts";
import { tell } from "./print.ts";
import { endOnSignals } from "./signals.ts";

// Unheard, this signal ends the process. Heard, a write past `ulimit -f` fails, and says why.
if (Deno.build.os !== "windows") Deno.addSignalListener("SIGXFSZ", () => {});

try {
  await endOnSignals();
  await dispatch(COMMANDS, Deno.args);
} catch (error) {
  const known = error instanceof DatagenError;
  if (Deno.args.includes("--debug")) console.error(error);
  else tell(known ? error.message : `datagen failed: ${messageOf(error)}\n  --debug shows where`);
  Deno.exitCode = known ? error.exitCode : 1;
}
// A pending read of stdin, or a plugin's timer, must not keep the process alive.
exit(Deno.exitCode);
