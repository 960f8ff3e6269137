/**
 * torch's CPU generator, the Mersenne Twister. A `random_seed` chooses a data set's centres or
 * weights, and so its distribution: only the same numbers make it the data set that startorch gives.
 */

const SIZE = 624;
const REACH = 397;

function* twister(seed: bigint): Generator<number, never> {
  const state = new Uint32Array(SIZE);
  state[0] = Number(BigInt.asUintN(32, seed));
  for (let i = 1; i < SIZE; i++) {
    state[i] = Math.imul(1812433253, state[i - 1] ^ state[i - 1] >>> 30) + i;
  }
  for (let i = 0;; i = (i + 1) % SIZE) {
    const joined = (state[i] & 0x80000000) | (state[(i + 1) % SIZE] & 0x7fffffff);
    const twisted = (joined >>> 1) ^ ((joined & 1) * 0x9908b0df);
    state[i] = state[(i + REACH) % SIZE] ^ twisted;
    let word = state[i];
    word ^= word >>> 11;
    word ^= word << 7 & 0x9d2c5680;
    word ^= word << 15 & 0xefc60000;
    yield (word ^ word >>> 18) >>> 0;
  }
}

export class TorchRandom {
  readonly #words: Generator<number, never>;

  constructor(seed: bigint) {
    this.#words = twister(seed);
  }

  /** `torch.rand(count) * scale`. */
  uniforms(count: number, scale: number): Float32Array {
    return new Float32Array(count).map(() => {
      const low24Bits = this.#words.next().value & 0xffffff;
      return low24Bits / 2 ** 24 * scale;
    });
  }

  /** Reorders `values` as indexing them by `torch.randperm` would. */
  shuffle(values: Float32Array): void {
    for (let i = 0; i < values.length - 1; i++) {
      const j = i + this.#words.next().value % (values.length - i);
      const displaced = values[i];
      values[i] = values[j];
      values[j] = displaced;
    }
  }
}
