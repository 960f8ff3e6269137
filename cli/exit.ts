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

/** `Deno.exit`, but the libraries free nothing, as another thread may still be running in them. */
export function abandon(code: number): never {
  // Listeners are called in the order of their adding, so a plugin's come first.
  addEventListener("unload", () => exitAtOnce(Deno.exitCode));
  Deno.exit(code);
}

/** Ends a run that is over. The executable saves the 25 ms that ONNX Runtime takes to free itself. */
export function exit(code: number): never {
  return EXITS_AT_ONCE ? abandon(code) : Deno.exit(code);
}
