/** A stream of numbers in [0, 1) that depends on `key` alone: SplitMix64, keyed by FNV-1a. */
export function draws(key: string): () => number {
  const wrap = (value: bigint): bigint => BigInt.asUintN(64, value);
  let state = 0xcbf29ce484222325n;
  for (const byte of new TextEncoder().encode(key)) {
    state = wrap((state ^ BigInt(byte)) * 0x100000001b3n);
  }
  return () => {
    state = wrap(state + 0x9e3779b97f4a7c15n);
    let bits = state;
    bits = wrap((bits ^ bits >> 30n) * 0xbf58476d1ce4e5b9n);
    bits = wrap((bits ^ bits >> 27n) * 0x94d049bb133111ebn);
    return Number((bits ^ bits >> 31n) >> 11n) / 2 ** 53;
  };
}
