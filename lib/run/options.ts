import type { EventManager } from "../events/mod.ts";
import type { RunEvents } from "../plan/keys/events.ts";
import type { Registry } from "../registry/mod.ts";

/** What a caller can add to a run. */
export interface RunOptions {
  /** Where `_target_` names are looked up; by default, the registry that plugins add to. */
  readonly registry?: Registry;
  /** Hears every job's events, after the job's own `callbacks`. */
  readonly events?: EventManager<RunEvents>;
  /** Stops the run, and removes its temporary files before `abort` returns. */
  readonly signal?: AbortSignal;
  /** Is told what the user should know, such as a seed that was drawn. Without it, warnings go to stderr. */
  readonly notify?: (message: string) => void;
}
