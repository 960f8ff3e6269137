// The decimal with the fewest digits that reads back as a float `significand * 2^exponent`.

const LEAST_POWER: i32 = -292;
const GREATEST_POWER: i32 = 324;
/** The first 128 bits of each power of ten, rounded up, the low word first. */
const POWERS: usize = memory.data((GREATEST_POWER - LEAST_POWER + 1) * 16, 16);

@external("./host.ts", "fillPowers")
declare function fillPowers(): void;

/** The host takes a millisecond over the powers, and many tables never need them. */
@inline function needPowers(): void {
  if (load<u64>(POWERS, 8) == 0) fillPowers();
}

export function leastPower(): i32 {
  return LEAST_POWER;
}
export function greatestPower(): i32 {
  return GREATEST_POWER;
}
export function powersAt(): usize {
  return POWERS;
}

/** The second result of the searches: their digits count in units of 10 to this power. */
export let decimalExponent: i32 = 0;

/** The floor of `log2(10^power)`. */
export function binaryExponent(power: i32): i32 {
  return (power * 1741647) >> 19;
}

/** The floor of `log10(2^power)`. */
@inline export function log10OfTwoTo(power: i32): i32 {
  return (power * 1262611) >> 22;
}

@inline function twoTo(power: i32): f64 {
  return reinterpret<f64>(<u64>(power + 1023) << 52);
}

/** The upper half of a 128-bit product. */
@inline function upperProduct(a: u64, b: u64): u64 {
  const aLow = a & 0xffffffff;
  const bLow = b & 0xffffffff;
  const first = (a >> 32) * bLow + ((aLow * bLow) >> 32);
  const second = aLow * (b >> 32) + (first & 0xffffffff);
  return (a >> 32) * (b >> 32) + (first >> 32) + (second >> 32);
}

/** `value * 10^power / 2^(binaryExponent(power) + 1)`, made odd if it has a fraction. */
@inline function scaled(value: u64, power: i32): u64 {
  const entry = POWERS + (power - LEAST_POWER) * 16;
  const high = load<u64>(entry, 8);
  const carried = upperProduct(load<u64>(entry), value);
  const fraction = high * value + carried;
  const whole = upperProduct(high, value) + u64(fraction < carried);
  return whole | u64(fraction > 1);
}

/**
 * For a float64, by Raffaello Giulietti's Schubfach. It scales the reals that round to the float so
 * that they hold at least one integer and at most one multiple of ten, and counts in quarters.
 * `lopsided` says that the float below is nearer than the one above, as at a power of two.
 */
export function shortestWide(significand: u64, exponent: i32, lopsided: bool): u64 {
  needPowers();
  // The constant is log10(4 / 3), by which a lopsided interval is narrower.
  const unit = (exponent * 1262611 - (lopsided ? 524031 : 0)) >> 22;
  const shift = <u64>(exponent + binaryExponent(-unit) + 1);
  const quarters = significand << 2;
  const odd = significand & 1;
  const least = scaled((quarters - 2 + u64(lopsided)) << shift, -unit) + odd;
  const exact = scaled(quarters << shift, -unit);
  const most = scaled((quarters + 2) << shift, -unit) - odd;
  decimalExponent = unit;

  const below = exact >> 2;
  const tenBelow = below / 10 * 10;
  const tenBelowFits = least <= 4 * tenBelow;
  const tenAboveFits = 4 * tenBelow + 40 <= most;
  const oneTenFits = i32(below >= 10) & i32(tenBelowFits != tenAboveFits);

  const belowFits = least <= 4 * below;
  const aboveFits = 4 * below + 4 <= most;
  const aboveIsNearer = exact + (below & 1) > 4 * below + 2;
  const nearest = below + u64(select<bool>(aboveIsNearer, aboveFits, belowFits == aboveFits));
  return select<u64>(tenBelow + 10 * u64(tenAboveFits), nearest, oneTenFits);
}

/** The float64 that a reader makes of `digits * 10^power`. */
@inline function parsed(digits: u64, power: i32): f64 {
  const shift = clz(digits);
  return <f64>scaled(digits << shift, power) * twoTo(binaryExponent(power) + 1 - <i32>shift);
}

/**
 * For a float16 or float32, which most readers parse as a float64 and then round again. It is
 * rounded, halves up, to ever more digits until that reads back. No decimal of fewer than
 * `sureDigits` is tried, as it would show as zeros at the end.
 */
export function shortestNarrow(
  significand: u64,
  exponent: i32,
  lopsided: bool,
  sureDigits: i32,
): u64 {
  needPowers();
  const gap = twoTo(exponent);
  const value = <f64>significand * gap;
  const least = value - gap * (lopsided ? 0.25 : 0.5);
  const most = value + gap * 0.5;
  const even = (significand & 1) == 0;
  // A tiny decimal such as 7.038531e-26 can lie so near the middle of two floats that readers
  // disagree on it, as some round once and some twice.
  const doubt = value < 1e-10 ? f64.EPSILON : 0;
  const shift = <i32>clz(significand);
  let unit = log10OfTwoTo(exponent + 64 - shift) + 1 - sureDigits;
  let digits: u64 = 0;
  for (;; unit--) {
    const fractionBits = shift - exponent - binaryExponent(-unit) - 1;
    if (fractionBits > 63) continue;
    const halves = scaled(significand << shift, -unit) >> (fractionBits - 1);
    if (halves < 2) continue;
    digits = (halves + 1) >> 1;
    const near = parsed(digits, unit);
    const low = near - near * doubt;
    const high = near + near * doubt;
    if (even ? low >= least && high <= most : low > least && high < most) break;
  }
  decimalExponent = unit;
  return digits;
}
