/** A thread that ends the process on a signal when the main thread is too busy to hear it. */
import { onSignal, removeLeftovers } from "./ending.ts";

/** The main thread cleans up better, so it gets this many milliseconds to do so first. */
const PATIENCE = 500;
const C_LIBRARIES: Record<string, string> = {
  darwin: "libSystem.B.dylib",
  windows: "ucrtbase.dll",
};

const scope = self as unknown as Worker;
const folders = new Set<string>();

/** In a worker, `Deno.exit` would end that thread alone. */
function exitProcess(code: number): void {
  try {
    const library = C_LIBRARIES[Deno.build.os] ?? "libc.so.6";
    const { symbols } = Deno.dlopen(library, { _exit: { parameters: ["i32"], result: "void" } });
    symbols._exit(code);
  } catch {
    Deno.kill(Deno.pid, "SIGKILL");
  }
}

onSignal((code) => {
  setTimeout(() => {
    removeLeftovers(folders);
    exitProcess(code);
  }, PATIENCE);
});
scope.onmessage = ({ data: folder }: MessageEvent<string>) => folders.add(folder);
scope.postMessage("ready");
