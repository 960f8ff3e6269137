import { isDeepStrictEqual } from "node:util";
import { InputError } from "../errors.ts";
import { checkedOptions } from "../options.ts";
import { checkMaxSize, getMaxSize } from "./max_size.ts";
import { checkState, decode, encode, type RecordState } from "./state.ts";

/** A value and the step at which it was seen, or null where none was given. */
export type RecordElement<T> = readonly [step: number | null, value: T];

/** What a record starts from. */
export interface RecordOptions<T> {
  /** The first `[step, value]` pairs, oldest first. Default: none. */
  readonly elements?: Iterable<RecordElement<T>>;
  /** How many of the latest values are kept. Default: `getMaxSize()`. */
  readonly maxSize?: number;
}

/** A value was asked of a record that has none. */
export class EmptyRecordError extends InputError {
  /** Tells it from other input errors where `instanceof` cannot be used. */
  override readonly name: string = "EmptyRecordError";
}

/** The best value was asked of a record that has no comparator. */
export class NotAComparableRecordError extends InputError {
  /** Tells it from other input errors where `instanceof` cannot be used. */
  override readonly name: string = "NotAComparableRecordError";
}

/** The latest values of a metric. Adding and reading a value take constant time. */
export class MetricRecord<T = number> {
  /** How many values are kept. Past that, each new one pushes out the oldest. */
  readonly maxSize: number;
  /** A ring: element `i` of all those ever added is at `i % maxSize`. */
  #ring: RecordElement<T>[] = [];
  #added = 0;

  /** `name` is the record's key in a `RecordManager`, unless it is given another there. */
  constructor(readonly name: string, options: RecordOptions<T> = {}) {
    checkedOptions(options, "elements", "maxSize");
    this.maxSize = checkMaxSize(options.maxSize ?? getMaxSize());
    for (const [step, value] of options.elements ?? []) this.#append(step, value);
  }

  /** How many values are stored. */
  get length(): number {
    return this.#ring.length;
  }

  /** True while no value is stored. Reading a value then throws. */
  isEmpty(): boolean {
    return this.length === 0;
  }

  /** Whether `getBestValue` and `hasImproved` can be asked. False for a plain record. */
  isComparable(): boolean {
    return false;
  }

  /** Stores `value` as the latest. `step` is only a label: it need not rise. */
  addValue(value: T, step: number | null = null): void {
    this.#append(step, value);
  }

  /** Adds each `[step, value]` pair in turn, as `addValue` does. */
  update(elements: Iterable<RecordElement<T>>): void {
    for (const [step, value] of elements) this.addValue(value, step);
  }

  /** The value added last. Throws an `EmptyRecordError` if there is none. */
  getLastValue(): T {
    this.requireValues();
    const newest = (this.#added - 1) % this.maxSize;
    const [, value] = this.#ring[newest];
    return value;
  }

  /** The stored elements, oldest first. */
  getMostRecent(): RecordElement<T>[] {
    const oldest = this.#added % this.maxSize;
    return [...this.#ring.slice(oldest), ...this.#ring.slice(0, oldest)];
  }

  /** The best value ever added, also when it is no longer stored. Needs a comparable record. */
  getBestValue(): T {
    throw this.#notComparable();
  }

  /** Whether the last value was better than the best before it. Needs a comparable record. */
  hasImproved(): boolean {
    throw this.#notComparable();
  }

  /** A copy that then goes its own way. Values that are objects are shared. */
  clone(): MetricRecord<T> {
    return new MetricRecord(this.name, { elements: this.getMostRecent(), maxSize: this.maxSize });
  }

  /** Whether `other` is a record of the same kind, name and `maxSize`, with equal elements. */
  equal(other: unknown): boolean {
    return other instanceof MetricRecord && isDeepStrictEqual(this.stateDict(), other.stateDict());
  }

  /** What the record holds, as data for JSON and `loadStateDict`. */
  stateDict(): RecordState {
    const elements = encode(this.getMostRecent()) as RecordState["elements"];
    return { kind: this.kind, name: this.name, maxSize: this.maxSize, elements };
  }

  /** Takes the values of a state of its own kind. It keeps its name and `maxSize`. */
  loadStateDict(state: RecordState): void {
    checkState(state);
    if (state.kind !== this.kind) {
      throw new InputError(
        `cannot load the state of a ${state.kind} record into the ${this.kind} record "${this.name}"`,
      );
    }
    const elements = decode(state.elements) as RecordElement<T>[];
    this.#ring = [];
    this.#added = 0;
    for (const [step, value] of elements) this.#append(step, value);
  }

  /** One line, without the values. */
  toString(): string {
    const { name, maxSize, length } = this;
    return `${this.constructor.name}(name=${name}, maxSize=${maxSize}, length=${length})`;
  }

  /** What marks its state, so that a record of another kind refuses it. */
  protected get kind(): RecordState["kind"] {
    return "plain";
  }

  /** Throws an `EmptyRecordError` if no value is stored. */
  protected requireValues(): void {
    if (this.isEmpty()) throw new EmptyRecordError(`the record "${this.name}" is empty`);
  }

  #append(step: number | null, value: T): void {
    this.#ring[this.#added % this.maxSize] = [step, value];
    this.#added += 1;
  }

  #notComparable(): Error {
    return new NotAComparableRecordError(`the record "${this.name}" has no best value`, {
      hint: "use a MinScalarRecord, a MaxScalarRecord or a ComparableRecord",
    });
  }
}
