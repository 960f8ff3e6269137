/** Threefry4x32 with 13 rounds (Salmon, Moraes, Dror and Shaw, 2011), for any kind of word. */

const ROUNDS = 13;
/** How far each round turns its two words. */
const ROTATIONS = [[10, 26], [11, 21], [13, 27], [23, 5], [6, 20], [17, 11], [25, 10], [18, 20]];
const PARITY = 0x1bd11bda;
/** The key goes in at the start, and again after every four rounds. */
export const INJECTIONS = Math.floor(ROUNDS / 4) + 1;

/** What the cipher does to the four words of its state, which are named by their places. */
export interface State {
  /** Adds word `index` of the key's schedule. */
  inject(word: number, index: number): void;
  /** Adds `other` to `word`. Then turns `other` left by `rotation`, and xors `word` into it. */
  mix(word: number, other: number, rotation: number): void;
}

/** The four words of each injection of `key`. */
export function schedule([k0, k1, k2, k3]: readonly number[]): number[] {
  const words = [k0, k1, k2, k3, PARITY ^ k0 ^ k1 ^ k2 ^ k3];
  const all: number[] = [];
  for (let n = 0; n < INJECTIONS; n++) {
    all.push(words[n % 5], words[(n + 1) % 5], words[(n + 2) % 5], words[(n + 3) % 5] + n);
  }
  return all;
}

export function encrypt(state: State): void {
  for (let round = 0; round < ROUNDS; round++) {
    if (round % 4 === 0) {
      for (let word = 0; word < 4; word++) state.inject(word, round + word);
    }
    const [first, second] = ROTATIONS[round % 8];
    const isEven = round % 2 === 0;
    state.mix(0, isEven ? 1 : 3, first);
    state.mix(2, isEven ? 3 : 1, second);
  }
}

/** One block. */
export function threefry(key: readonly number[], counter: readonly number[]): number[] {
  const keys = schedule(key);
  const words = Uint32Array.from(counter);
  encrypt({
    inject(word, index): void {
      words[word] += keys[index];
    },
    mix(word, other, rotation): void {
      const x = words[other];
      words[word] += x;
      words[other] = ((x << rotation) | (x >>> (32 - rotation))) ^ words[word];
    },
  });
  return [...words];
}
