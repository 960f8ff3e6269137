import { DatagenError, messageOf } from "../lib/errors.ts";
import { COMMANDS } from "./commands.ts";
import { dispatch } from "./parser.ts";
import { tell } from "./print.ts";

try {
  await dispatch(COMMANDS, Deno.args);
} catch (error) {
  const known = error instanceof DatagenError;
  if (Deno.args.includes("--debug")) console.error(error);
  else tell(known ? error.message : `datagen failed: ${messageOf(error)}\n  --debug shows where`);
  Deno.exitCode = known ? error.exitCode : 1;
}
// A pending read of stdin, or a plugin's timer, must not keep the process alive.
Deno.exit();
