import * as kernel from "./lines.wasm";

/** Gives the kernel the first 128 bits of each power of ten, rounded up. */
export function fillPowers(): void {
  const least = kernel.leastPower();
  const words = new BigUint64Array(kernel.memory.buffer, kernel.powersAt());
  const put = (power: number, numerator: bigint, denominator: bigint): void => {
    const shift = BigInt(127 - kernel.binaryExponent(power));
    const dividend = shift > 0n ? numerator << shift : numerator;
    const divisor = shift > 0n ? denominator : denominator << -shift;
    const bits = (dividend - 1n) / divisor + 1n;
    words[2 * (power - least)] = bits;
    words[2 * (power - least) + 1] = bits >> 64n;
  };
  let exact = 1n;
  for (let power = 0; power <= kernel.greatestPower(); power++) {
    put(power, exact, 1n);
    if (-power >= least) put(-power, 1n, exact);
    exact *= 10n;
  }
}
