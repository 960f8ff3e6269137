/** Anything that gives fresh values at each call: a factory, a generator function, `() => list`. */
export type Source<T> = () => Iterable<T>;

/** A recipe for values. Each call, and each `for...of` over it, starts a fresh, lazy iterator. */
export interface Factory<T> extends Iterable<T> {
  (): IteratorObject<T, undefined>;
}

/** Makes a factory of a generator function, or of any function that returns an iterable. */
export function factory<T>(source: Source<T>): Factory<T> {
  const start = (): IteratorObject<T, undefined> => Iterator.from(source());
  return Object.assign(start, { [Symbol.iterator]: start });
}
