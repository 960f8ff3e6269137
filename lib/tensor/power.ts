/** `base ** exponent`, alike on every CPU. The operator is the C library's, whose last digit is not. */
export function powerOf(base: number, exponent: number): number {
  if (!Number.isInteger(exponent)) return Math.exp(exponent * Math.log(base));
  if (exponent < 0) return 1 / powerOf(base, -exponent);
  if (exponent === 0) return 1;
  const root = powerOf(base, Math.floor(exponent / 2));
  return exponent % 2 ? root * root * base : root * root;
}
