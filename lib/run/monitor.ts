/** A job's events and records. */
import { EventManager } from "../events/mod.ts";
import { MaxScalarRecord, MinScalarRecord, RecordManager } from "../records/mod.ts";
import type { Statistics } from "../tensor/statistics.ts";
import type { FieldSpec } from "../tensor/tensor.ts";
import type { Callback } from "../plan/keys/callbacks.ts";

export const EVENTS = [
  "sweep_started",
  "job_started",
  "rows_written",
  "batch_completed",
  "job_completed",
  "job_failed",
  "sweep_completed",
] as const;

export type RunEvent = typeof EVENTS[number];

/** What every event tells its handlers. */
export interface RunState {
  readonly event: RunEvent;
  /** The job's number, from 0, and how many jobs there are. */
  readonly job: number;
  readonly jobs: number;
  readonly name: string;
  /** The rows and whole batches written so far. */
  readonly rows: number;
  readonly batches: number;
  /** The rows that the job will write; null where that is not known. */
  readonly total: number | null;
  readonly seconds: number;
  /** `FIELD/min`, `FIELD/max` and `rows_per_second`. */
  readonly records: RecordManager;
}

export type RunEvents = Record<RunEvent, [state: RunState]>;

export class Monitor {
  readonly #managers: EventManager<RunEvents>[];
  readonly #records = new RecordManager();
  #began = performance.now();
  #rows = 0;
  #batches = 0;
  #total: number | null = null;

  constructor(
    private readonly identity: Pick<RunState, "job" | "jobs" | "name">,
    callbacks: readonly Callback[],
    outer?: EventManager<RunEvents>,
  ) {
    const own = new EventManager<RunEvents>();
    for (const { event, handler } of callbacks) own.addEventHandler(event, handler);
    this.#managers = outer ? [own, outer] : [own];
  }

  get rows(): number {
    return this.#rows;
  }

  trigger(event: RunEvent): void {
    const state: RunState = {
      ...this.identity,
      event,
      rows: this.#rows,
      batches: this.#batches,
      total: this.#total,
      seconds: (performance.now() - this.#began) / 1000,
      records: this.#records,
    };
    for (const manager of this.#managers) manager.triggerEvent(event, state);
  }

  start(total: number | null): void {
    [this.#total, this.#began] = [total, performance.now()];
    this.trigger("job_started");
  }

  /** Counts a chunk in. `statistics` has an entry a field, or none where nothing needs them. */
  advance(
    rows: number,
    { fields, batchRows }: { fields: readonly FieldSpec[]; batchRows: number },
    statistics: readonly Statistics[],
  ): void {
    this.#rows += rows;
    statistics.forEach(({ min, max }, i) => {
      if (min === null || max === null) return;
      this.#record(MinScalarRecord, `${fields[i].name}/min`, Number(min));
      this.#record(MaxScalarRecord, `${fields[i].name}/max`, Number(max));
    });
    this.#record(
      MaxScalarRecord,
      "rows_per_second",
      this.#rows / (performance.now() - this.#began) * 1000,
    );
    const batches = Math.floor(this.#rows / batchRows);
    // A chunk can hold many thousands of batches, so they are counted out only for a listener.
    if (!this.#managers.some((manager) => manager.listensTo("batch_completed"))) {
      this.#batches = batches;
    }
    while (this.#batches < batches) {
      this.#batches++;
      this.trigger("batch_completed");
    }
    this.trigger("rows_written");
  }

  #record(
    Kind: typeof MinScalarRecord | typeof MaxScalarRecord,
    name: string,
    value: number,
  ): void {
    if (!this.#records.hasRecord(name)) this.#records.addRecord(new Kind(name));
    this.#records.getRecord(name).addValue(value, this.#rows);
  }
}
