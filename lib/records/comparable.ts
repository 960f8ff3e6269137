import {
  type Comparator,
  MaxScalarComparator,
  MinScalarComparator,
  sameComparator,
  type Scalar,
} from "./comparators.ts";
import { MetricRecord, type RecordElement, type RecordOptions } from "./record.ts";
import { decode, encode, type RecordState } from "./state.ts";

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

  constructor(
    name: string,
    readonly comparator: Comparator<T>,
    { elements = [], maxSize, bestValue, improved }: ComparableOptions<T> = {},
  ) {
    super(name, { maxSize });
    this.#best = comparator.getInitialBestValue();
    this.update(elements);
    if (bestValue !== undefined) [this.#best, this.#improved] = [bestValue, false];
    this.#improved = improved ?? this.#improved;
  }

  isBetter(oldValue: T, newValue: T): boolean {
    return this.comparator.isBetter(oldValue, newValue);
  }

  override isComparable(): boolean {
    return true;
  }

  override addValue(value: T, step?: number | null): void {
    this.#improved = this.isBetter(this.#best, value);
    if (this.#improved) this.#best = value;
    super.addValue(value, step);
  }

  override getBestValue(): T {
    this.requireValues();
    return this.#best;
  }

  override hasImproved(): boolean {
    this.requireValues();
    return this.#improved;
  }

  override clone(): ComparableRecord<T> {
    return new ComparableRecord(this.name, this.comparator, this.asOptions());
  }

  override equal(other: unknown): boolean {
    return other instanceof ComparableRecord && super.equal(other) &&
      sameComparator(this.comparator, other.comparator);
  }

  override stateDict(): RecordState {
    return { ...super.stateDict(), bestValue: encode(this.#best), improved: this.#improved };
  }

  override loadStateDict(state: RecordState): void {
    const best = decode(state?.bestValue) as T;
    super.loadStateDict(state);
    this.#best = best;
    this.#improved = state.improved === true;
  }

  protected override get kind(): RecordState["kind"] {
    // A subclass may compare differently, so only the very classes count.
    const type = this.comparator.constructor;
    return type === MinScalarComparator ? "min" : type === MaxScalarComparator ? "max" : "custom";
  }

  /** The options that make a copy. */
  protected asOptions(): ComparableOptions<T> {
    const elements = this.getMostRecent();
    return { elements, maxSize: this.maxSize, bestValue: this.#best, improved: this.#improved };
  }
}

/** Keeps the largest value. */
export class MaxScalarRecord<T extends Scalar = number> extends ComparableRecord<T> {
  constructor(name: string, options?: ComparableOptions<NoInfer<T>>) {
    super(name, new MaxScalarComparator<T>(), options);
  }

  static fromElements(name: string, elements: Iterable<RecordElement<number>>): MaxScalarRecord {
    return new MaxScalarRecord(name, { elements });
  }

  override clone(): MaxScalarRecord<T> {
    return new MaxScalarRecord<T>(this.name, this.asOptions());
  }
}

/** Keeps the smallest value. */
export class MinScalarRecord<T extends Scalar = number> extends ComparableRecord<T> {
  constructor(name: string, options?: ComparableOptions<NoInfer<T>>) {
    super(name, new MinScalarComparator<T>(), options);
  }

  static fromElements(name: string, elements: Iterable<RecordElement<number>>): MinScalarRecord {
    return new MinScalarRecord(name, { elements });
  }

  override clone(): MinScalarRecord<T> {
    return new MinScalarRecord<T>(this.name, this.asOptions());
  }
}
