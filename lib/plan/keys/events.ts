/** What a job tells its listeners. */
import type { RecordManager } from "../../records/mod.ts";

/** The events of a command, in the order in which they first come. */
export const EVENTS = [
  "sweep_started",
  "job_started",
  "rows_written",
  "batch_completed",
  "job_completed",
  "job_failed",
  "sweep_completed",
] as const satisfies RunEvent[];

/** The name of an event. */
export type RunEvent =
  | "sweep_started"
  | "job_started"
  | "rows_written"
  | "batch_completed"
  | "job_completed"
  | "job_failed"
  | "sweep_completed";

/** What every event tells its handlers. */
export interface RunState {
  /** The event that is being told. */
  readonly event: RunEvent;
  /** The job's number, from 0. */
  readonly job: number;
  /** How many jobs the command has. */
  readonly jobs: number;
  /** The job's name: by default, its config's. */
  readonly name: string;
  /** The rows written so far. */
  readonly rows: number;
  /** The whole batches written so far. */
  readonly batches: number;
  /** The rows that the job will write; null where that is not known. */
  readonly total: number | null;
  /** The time since the job started. */
  readonly seconds: number;
  /** `FIELD/min`, `FIELD/max` and `rows_per_second`. */
  readonly records: RecordManager;
}

/** The arguments of each event, for `EventManager<RunEvents>`. */
export type RunEvents = Record<RunEvent, [state: RunState]>;
