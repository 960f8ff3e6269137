import { InputError } from "../errors.ts";
import { checkedOptions } from "../options.ts";
import { checkCount, type Count, dealer, drawCount, type Seeded } from "./count.ts";
import { type Factory, factory, type Source } from "./factory.ts";
import type { Tester } from "./testers.ts";

/** The values that a source gives, or that any of a union of sources gives. */
export type SourceValue<S> = S extends Source<infer T> ? T : never;

/** An endless repeat that finds nothing this often in a row would never return. */
const MAX_EMPTY_PASSES = 100_000;

/** Yields `value`, `count` times. */
export function constant<T>(value: T, count: Count = Infinity, options: Seeded = {}): Factory<T> {
  checkCount("count", count);
  return repeater(() => [value], count, options);
}

/** Yields all of each source in turn. A source is started only when it is reached. */
export function sequencer<S extends Source<unknown>>(
  sources: Iterable<S>,
): Factory<SourceValue<S>> {
  const parts = [...sources] as Source<SourceValue<S>>[];
  return factory(function* (): Generator<SourceValue<S>> {
    for (const part of parts) yield* part();
  });
}

function* repeat<T>(source: Source<T>, times: number): Generator<T> {
  let emptyPasses = 0;
  for (let pass = 0; pass < times; pass++) {
    emptyPasses += 1;
    for (const value of source()) {
      emptyPasses = 0;
      yield value;
    }
    if (times === Infinity && emptyPasses === MAX_EMPTY_PASSES) {
      throw new InputError("cannot repeat for ever a source that yields nothing");
    }
  }
}

/** Yields all of `source`, `times` times, and starts it afresh for each pass. */
export function repeater<T>(
  source: Source<T>,
  times: Count = Infinity,
  options: Seeded = {},
): Factory<T> {
  checkCount("times", times);
  const deal = dealer(checkedOptions(options, "seed"));
  return factory(() => repeat(source, drawCount(times, deal())));
}

/** Yields all of one source. Each call draws which, with equal odds. */
export function chooser<S extends Source<unknown>>(
  sources: Iterable<S>,
  options: Seeded = {},
): Factory<SourceValue<S>> {
  const branches = [...sources] as Source<SourceValue<S>>[];
  if (!branches.length) throw new InputError("a chooser needs at least one source");
  const deal = dealer(checkedOptions(options, "seed"));
  return factory(() => {
    const draw = deal();
    const chosen = draw(branches.length);
    return branches[chosen]();
  });
}

/**
 * Yields from `source` while a fresh test of `tester` passes. The test starts at the first read,
 * and is asked before each value is made, so no value is made and then dropped.
 */
export function takeWhile<T>(tester: Tester, source: Source<T>): Factory<T> {
  return factory(function* (): Generator<T> {
    const test = tester();
    if (!test()) return;
    for (const value of source()) {
      yield value;
      if (!test()) return;
    }
  });
}
