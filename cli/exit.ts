/** Ends the process without the clean-up of its libraries. */
import { C_LIBRARY } from "./libc.ts";

/** A source run ends as any Deno program does, so that profiles and coverage get written. */
export const EXITS_AT_ONCE: boolean = import.meta.url.endsWith(".js");

/** Ends every thread, from any of them. It returns only if the C library cannot be found. */
export function exitAtOnce(code: number): void {
  try {
    const { symbols } = Deno.dlopen(C_LIBRARY, { _exit: { parameters: ["i32"], result: "void" } });
    symbols._exit(code);
  } catch {
    // The caller has another way.
  }
}

/** `Deno.exit`, less the 25 ms in which ONNX Runtime would free its tables of operators. */
export function exit(code: number): never {
  // Listeners are called in the order of their adding, so a plugin's come first.
  if (EXITS_AT_ONCE) addEventListener("unload", () => exitAtOnce(Deno.exitCode));
  Deno.exit(code);
}
