/** A thread that ends the process on a signal when the main thread is too busy to hear it. */
import { exitAtOnce } from "../exit.ts";
import { onSignal, removeLeftovers } from "./ending.ts";

/** The main thread cleans up better, so it gets this many milliseconds to do so first. */
const PATIENCE = 500;

const scope = self as unknown as Worker;
const folders = new Set<string>();

onSignal((code) => {
  setTimeout(() => {
    removeLeftovers(folders);
    // In a worker, `Deno.exit` would end that thread alone.
    exitAtOnce(code);
    Deno.kill(Deno.pid, "SIGKILL");
  }, PATIENCE);
});
scope.onmessage = ({ data: folder }: MessageEvent<string>) => folders.add(folder);
scope.postMessage("ready");
