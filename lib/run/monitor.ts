/** A job's events, records and warnings. */
import { EventManager } from "../events/mod.ts";
import type { Callback } from "../plan/keys/callbacks.ts";
import type { RunEvent, RunEvents, RunState } from "../plan/keys/events.ts";
import { MaxScalarRecord, MinScalarRecord, RecordManager } from "../records/mod.ts";
import type { Statistics } from "../tensor/statistics.ts";
import type { FieldSpec } from "../tensor/tensor.ts";
import { Tallies, type Warning } from "../warnings.ts";

export class Monitor {
  /** What to warn of at the end. */
  readonly tallies: Tallies = new Tallies();
  readonly #managers: EventManager<RunEvents>[];
  readonly #records = new RecordManager();
  #began = performance.now();
  #rows = 0;
  #batches = 0;
  #total: number | null = null;

  constructor(
    private readonly identity: Pick<RunState, "job" | "jobs" | "name">,
    callbacks: readonly Callback[],
    readonly warn: (warning: Warning) => void,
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
    this.#total = total;
    this.#began = performance.now();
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
    const seconds = (performance.now() - this.#began) / 1000;
    this.#record(MaxScalarRecord, "rows_per_second", this.#rows / seconds);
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
