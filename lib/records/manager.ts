import { InputError } from "../errors.ts";
import { checkedOptions } from "../options.ts";
import { MaxScalarRecord, MinScalarRecord } from "./comparable.ts";
import { MetricRecord } from "./record.ts";
import { checkState, type RecordState } from "./state.ts";

/** Text to put around each key. */
export interface KeyAffixes {
  /** Put before each key, as in `best/loss`. Default: nothing. */
  readonly prefix?: string;
  /** Put after each key. Default: nothing. */
  readonly suffix?: string;
}

function emptyRecord({ kind, name, maxSize }: RecordState): MetricRecord<unknown> {
  if (kind === "custom") {
    throw new InputError(`cannot make the record "${name}": its comparator is not in its state`, {
      hint: "add the record to the manager before loading the state",
    });
  }
  if (kind === "plain") return new MetricRecord(name, { maxSize });
  if (kind === "min") return new MinScalarRecord(name, { maxSize });
  return new MaxScalarRecord(name, { maxSize });
}

/** Records by key. */
export class RecordManager<T = number> {
  readonly #records = new Map<string, MetricRecord<T>>();

  /** Holds `records` under their names, which must differ. They are not copied. */
  constructor(records: Iterable<MetricRecord<T>> = []) {
    for (const record of records) this.addRecord(record);
  }

  /** How many records there are, empty ones included. */
  get size(): number {
    return this.#records.size;
  }

  /** Adds a record under `key`, by default its name. Only `existOk` lets it replace another. */
  addRecord(
    record: MetricRecord<T>,
    options?: { key?: string; existOk?: boolean },
  ): void {
    const { key = record.name, existOk = false } = checkedOptions(options, "key", "existOk");
    if (!existOk && this.hasRecord(key)) {
      throw new InputError(`there is already a record "${key}"`, {
        hint: "pass existOk: true to replace it",
      });
    }
    this.#records.set(key, record);
  }

  /** Whether `key` has a record. Unlike `getRecord`, this never makes one. */
  hasRecord(key: string): boolean {
    return this.#records.has(key);
  }

  /** The record under `key`. A new key gets a plain record. */
  getRecord(key: string): MetricRecord<T> {
    if (!this.hasRecord(key)) this.addRecord(new MetricRecord<T>(key));
    return this.#records.get(key)!;
  }

  /** A new map of the records themselves, in the order in which they were added. */
  getRecords(): Map<string, MetricRecord<T>> {
    return new Map(this.#records);
  }

  /** The last value of each record that has one. */
  getLastValues(affixes: KeyAffixes = {}): Record<string, T> {
    return this.#collect(affixes, () => true, (record) => record.getLastValue());
  }

  /** The best value of each comparable record that has one. */
  getBestValues(affixes: KeyAffixes = {}): Record<string, T> {
    return this.#collect(
      affixes,
      (record) => record.isComparable(),
      (record) => record.getBestValue(),
    );
  }

  /** The state of each record by key, as data for JSON and `loadStateDict`. */
  stateDict(): Record<string, RecordState> {
    const states = [...this.#records].map(([key, record]) => [key, record.stateDict()]);
    return Object.fromEntries(states);
  }

  /** Restores each record of `states`, and makes those it lacks. A bad state changes nothing. */
  loadStateDict(states: Readonly<Record<string, RecordState>>): void {
    const restored = Object.entries(states).map(([key, state]) => {
      checkState(state);
      const trial = this.#records.get(key)?.clone() ?? emptyRecord(state) as MetricRecord<T>;
      trial.loadStateDict(state);
      return { key, state, trial };
    });
    for (const { key, state, trial } of restored) {
      // Others may hold a record that is already here, so it is loaded in place.
      if (this.hasRecord(key)) this.getRecord(key).loadStateDict(state);
      else this.addRecord(trial, { key });
    }
  }

  /** A line for each record, without its values. */
  toString(): string {
    const lines = [...this.#records].map(([key, record]) => `\n  (${key}): ${record}`);
    const lastBreak = lines.length ? "\n" : "";
    return `RecordManager(${lines.join("")}${lastBreak})`;
  }

  #collect(
    { prefix = "", suffix = "" }: KeyAffixes,
    wanted: (record: MetricRecord<T>) => boolean,
    read: (record: MetricRecord<T>) => T,
  ): Record<string, T> {
    const values: [string, T][] = [];
    for (const [key, record] of this.#records) {
      if (record.isEmpty() || !wanted(record)) continue;
      values.push([prefix + key + suffix, read(record)]);
    }
    return Object.fromEntries(values);
  }
}
