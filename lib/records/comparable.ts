import { checkedOptions } from "../options.ts";
import {
  type Comparator,
  MaxScalarComparator,
  MinScalarComparator,
  type RecordScalar,
  sameComparator,
} from "./comparators.ts";
import { MetricRecord, type RecordElement, type RecordOptions } from "./record.ts";
import { decode, encode, type RecordState } from "./state.ts";

/** What a record with a best value starts from. */
export interface ComparableOptions<T> extends RecordOptions<T> {
  /** The best value so far. Default: the best of `elements`. */
  readonly bestValue?: T;
  /** Whether the last value is the best. Default: false with a `bestValue`, else by `elements`. */
  readonly improved?: boolean;
}

/** A record that also keeps the best value that it has ever seen. */
export class ComparableRecord<T = number> extends MetricRecord<T> {
  #best: T;
  #improved = false;

  /** `comparator` decides which of two values is better. */
  constructor(
    name: string,
    readonly comparator: Comparator<T>,
    options: ComparableOptions<T> = {},
  ) {
    checkedOptions(options, "elements", "maxSize", "bestValue", "improved");
    const { elements = [], maxSize, bestValue, improved } = options;
    super(name, { maxSize });
    this.#best = comparator.getInitialBestValue();
    this.update(elements);
    if (bestValue !== undefined) {
      this.#best = bestValue;
      this.#improved = false;
    }
    this.#improved = improved ?? this.#improved;
  }

  /** Asks the comparator whether `newValue` would replace `oldValue` as the best. */
  isBetter(oldValue: T, newValue: T): boolean {
    return this.comparator.isBetter(oldValue, newValue);
  }

  /** Always true: `getBestValue` and `hasImproved` can be asked. */
  override isComparable(): boolean {
    return true;
  }

  /** Stores `value`, and keeps it as the best if it is better than the best so far. */
  override addValue(value: T, step?: number | null): void {
    this.#improved = this.isBetter(this.#best, value);
    if (this.#improved) this.#best = value;
    super.addValue(value, step);
  }

  /** The best value ever added, stored or not. Throws an `EmptyRecordError` if there is none. */
  override getBestValue(): T {
    this.requireValues();
    return this.#best;
  }

  /** Whether the last value became the best. Throws an `EmptyRecordError` if there is none. */
  override hasImproved(): boolean {
    this.requireValues();
    return this.#improved;
  }

  /** A copy with the same values and best value. The comparator is shared. */
  override clone(): ComparableRecord<T> {
    return new ComparableRecord(this.name, this.comparator, this.asOptions());
  }

  /** Whether `other` has the same state, best value included, and an equal comparator. */
  override equal(other: unknown): boolean {
    return other instanceof ComparableRecord && super.equal(other) &&
      sameComparator(this.comparator, other.comparator);
  }

  /** The stored values and the best one, as data for JSON. The comparator is left out. */
  override stateDict(): RecordState {
    return { ...super.stateDict(), bestValue: encode(this.#best), improved: this.#improved };
  }

  /** Takes the stored values and the best one from a state of its own kind. */
  override loadStateDict(state: RecordState): void {
    const best = decode(state?.bestValue) as T;
    super.loadStateDict(state);
    this.#best = best;
    this.#improved = state.improved === true;
  }

  /** `min` or `max` for the built-in comparators, and `custom` for any other. */
  protected override get kind(): RecordState["kind"] {
    // A subclass may compare differently, so only the very classes count.
    const type = this.comparator.constructor;
    if (type === MinScalarComparator) return "min";
    if (type === MaxScalarComparator) return "max";
    return "custom";
  }

  /** The options that make a copy. */
  protected asOptions(): ComparableOptions<T> {
    const elements = this.getMostRecent();
    return { elements, maxSize: this.maxSize, bestValue: this.#best, improved: this.#improved };
  }
}

/** Keeps the largest value. */
export class MaxScalarRecord<T extends RecordScalar = number> extends ComparableRecord<T> {
  /** Starts empty, unless `options` give `elements`. */
  constructor(name: string, options?: ComparableOptions<NoInfer<T>>) {
    super(name, new MaxScalarComparator<T>(), options);
  }

  /** A record that has seen these `[step, value]` pairs, in order. */
  static fromElements(name: string, elements: Iterable<RecordElement<number>>): MaxScalarRecord {
    return new MaxScalarRecord(name, { elements });
  }

  /** A copy with the same values and best value, which then goes its own way. */
  override clone(): MaxScalarRecord<T> {
    return new MaxScalarRecord<T>(this.name, this.asOptions());
  }
}

/** Keeps the smallest value. */
export class MinScalarRecord<T extends RecordScalar = number> extends ComparableRecord<T> {
  /** Starts empty, unless `options` give `elements`. */
  constructor(name: string, options?: ComparableOptions<NoInfer<T>>) {
    super(name, new MinScalarComparator<T>(), options);
  }

  /** A record that has seen these `[step, value]` pairs, in order. */
  static fromElements(name: string, elements: Iterable<RecordElement<number>>): MinScalarRecord {
    return new MinScalarRecord(name, { elements });
  }

  /** A copy with the same values and best value, which then goes its own way. */
  override clone(): MinScalarRecord<T> {
    return new MinScalarRecord<T>(this.name, this.asOptions());
  }
}
