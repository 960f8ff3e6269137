/** A producer for the pool's tests, and the worker that serves it. */
import type { Arena } from "../../lib/engine/arena.ts";
import { serve } from "../../lib/engine/worker.ts";
import { InputError } from "../../lib/errors.ts";

export type Fault = "none" | "bad task" | "crash" | "bad start" | "endless" | "waits for a timer";

const inWorker = "WorkerGlobalScope" in globalThis;

export function open(fault: Fault) {
  if (inWorker && fault === "bad start") return Promise.reject(new Error("no device"));
  return Promise.resolve({
    *make(task: number, arena: Arena) {
      if (inWorker && fault === "bad task") {
        throw new InputError(`task ${task} is bad`, { key: ["k"] });
      }
      if (inWorker && fault === "crash") setTimeout(() => JSON.parse("{"));
      while (inWorker && fault === "endless") yield;
      if (fault === "waits for a timer") {
        let rang = false;
        setTimeout(() => rang = true);
        while (!rang) yield;
      }
      const { buffer, byteOffset } = arena.take(8);
      return { square: new Float64Array(buffer, byteOffset, 1).fill(task ** 2), inWorker };
    },
    close() {},
  });
}

if (inWorker) serve(open);
