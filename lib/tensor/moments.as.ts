// The extremes and first two moments of one block of values, in SIMD.
//
// Sums are taken about a pivot, which is one of the block's own values. That keeps the variance
// accurate far from zero, and makes the pivot a neutral element: whatever must be left out (masked,
// NaN, infinite, padding) is overwritten with it, and the main loops need no branch.

const LENGTH: i32 = 4096;
const VALUES: usize = memory.data(LENGTH * 8, 16);
const MASK: usize = memory.data(LENGTH + 16, 16);
// Eight-byte slots: missing, NaN, infinite, sum and squares as f64; then pivot, min and max as f64
// for floats and as 64-bit integers for integers.
const RESULT: usize = memory.data(64, 16);

export function blockLength(): i32 {
  return LENGTH;
}
export function valuesAt(): usize {
  return VALUES;
}
export function maskAt(): usize {
  return MASK;
}
export function resultAt(): usize {
  return RESULT;
}

@inline function put<T>(slot: i32, value: T): void {
  store<T>(RESULT + slot * 8, value);
}

@inline function total(lanes: v128): f64 {
  return f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1);
}

@inline function countOf(lanes: v128): i32 {
  return i32x4.extract_lane(lanes, 0) + i32x4.extract_lane(lanes, 1) +
    i32x4.extract_lane(lanes, 2) + i32x4.extract_lane(lanes, 3);
}

/** The first value that counts, or 0 if none does. */
function pivotOf<T>(length: i32, masked: bool): T {
  for (let i = 0; i < length; i++) {
    const value = load<T>(VALUES + i * sizeof<T>());
    if (value - value == 0 && !(masked && load<u8>(MASK + i))) return value;
  }
  return <T>0;
}

/** Pads the block to a multiple of four values, hides the masked ones, and returns its end. */
function prepare<T>(length: i32, masked: bool, pivot: T): usize {
  const padded = (length + 3) & ~3;
  for (let i = length; i < padded; i++) {
    store<T>(VALUES + i * sizeof<T>(), pivot);
    store<u8>(MASK + i, 0);
  }
  let missing = i32x4.splat(0);
  if (masked) {
    const filler = v128.splat<T>(pivot);
    for (let i = 0; i < padded; i += 4) {
      const bytes = i32x4.extend_low_i16x8_u(v128.load8x8_u(MASK + i));
      const hide = i32x4.gt_s(bytes, i32x4.splat(0));
      const at = VALUES + i * sizeof<T>();
      missing = i32x4.sub(missing, hide);
      if (sizeof<T>() == 4) v128.store(at, v128.bitselect(filler, v128.load(at), hide));
      else {
        const low = i64x2.extend_low_i32x4_s(hide);
        const high = i64x2.extend_high_i32x4_s(hide);
        v128.store(at, v128.bitselect(filler, v128.load(at), low));
        v128.store(at, v128.bitselect(filler, v128.load(at, 16), high), 16);
      }
    }
  }
  put<f64>(0, countOf(missing));
  put<f64>(1, 0);
  put<f64>(2, 0);
  return VALUES + padded * sizeof<T>();
}

/** Counts and hides NaN and the infinities. */
function scrub<T>(end: usize, pivot: T): void {
  const filler = v128.splat<T>(pivot);
  const infinity = v128.splat<T>(<T>Infinity);
  let nan = i32x4.splat(0);
  let infinite = nan;
  for (let at = VALUES; at < end; at += 16) {
    const x = v128.load(at);
    const isNan = v128.ne<T>(x, x);
    const isInfinite = v128.eq<T>(v128.abs<T>(x), infinity);
    nan = i32x4.sub(nan, isNan);
    infinite = i32x4.sub(infinite, isInfinite);
    v128.store(at, v128.bitselect(filler, x, v128.or(isNan, isInfinite)));
  }
  const lanesPerValue = <i32>sizeof<T>() / 4;
  put<f64>(1, countOf(nan) / lanesPerValue);
  put<f64>(2, countOf(infinite) / lanesPerValue);
}

/** Returns whether every value was finite. */
function sumFloats<T>(end: usize, pivot: T): bool {
  const shift = f64x2.splat(<f64>pivot);
  let min = v128.splat<T>(pivot);
  let max = min;
  let sumA = f64x2.splat(0);
  let sumB = sumA;
  let squaresA = sumA;
  let squaresB = sumA;
  for (let at = VALUES; at < end; at += 4 * sizeof<T>()) {
    let a: v128;
    let b: v128;
    if (sizeof<T>() == 4) {
      const x = v128.load(at);
      min = f32x4.pmin(min, x);
      max = f32x4.pmax(max, x);
      a = f64x2.promote_low_f32x4(v128.load64_zero(at));
      b = f64x2.promote_low_f32x4(v128.load64_zero(at, 8));
    } else {
      a = v128.load(at);
      b = v128.load(at, 16);
      min = f64x2.pmin(min, f64x2.pmin(a, b));
      max = f64x2.pmax(max, f64x2.pmax(a, b));
    }
    a = f64x2.sub(a, shift);
    b = f64x2.sub(b, shift);
    sumA = f64x2.add(sumA, a);
    sumB = f64x2.add(sumB, b);
    squaresA = f64x2.add(squaresA, f64x2.mul(a, a));
    squaresB = f64x2.add(squaresB, f64x2.mul(b, b));
  }
  if (sizeof<T>() == 4) {
    min = f64x2.promote_low_f32x4(f32x4.pmin(min, f32x4.shuffle(min, min, 2, 3, 0, 1)));
    max = f64x2.promote_low_f32x4(f32x4.pmax(max, f32x4.shuffle(max, max, 2, 3, 0, 1)));
  }
  const sum = total(f64x2.add(sumA, sumB));
  put<f64>(3, sum);
  put<f64>(4, total(f64x2.add(squaresA, squaresB)));
  put<f64>(5, <f64>pivot);
  put<f64>(6, Math.min(f64x2.extract_lane(min, 0), f64x2.extract_lane(min, 1)));
  put<f64>(7, Math.max(f64x2.extract_lane(max, 0), f64x2.extract_lane(max, 1)));
  return isFinite(sum);
}

function floats<T>(length: i32, masked: bool): void {
  const pivot = pivotOf<T>(length, masked);
  const end = prepare<T>(length, masked, pivot);
  if (sumFloats<T>(end, pivot)) return;
  scrub<T>(end, pivot);
  sumFloats<T>(end, pivot);
}

/**
 * Returns whether every value lay within 2^51 of the pivot. SIMD can't convert 64-bit integers, but
 * adding such a difference to the bits of 1.5 * 2^52 gives a float that holds it exactly.
 */
function sumNearIntegers<T>(end: usize, pivot: T): bool {
  const NEAR: T = <T>1 << 51;
  const MAGIC: i64 = 0x4338000000000000;
  // A difference that wraps around could pass for a small one.
  if (isSigned<T>() ? pivot + NEAR < pivot || pivot - NEAR > pivot : pivot + NEAR < pivot) {
    return false;
  }
  // Derived from the pivot, because V8 would build a constant vector anew at each use in the loop.
  const shift = i64x2.splat(MAGIC - <i64>pivot);
  const magic = i64x2.add(shift, i64x2.splat(<i64>pivot));
  let min = f64x2.splat(0);
  let max = min;
  let sumA = min;
  let sumB = min;
  let squaresA = min;
  let squaresB = min;
  for (let at = VALUES; at < end; at += 32) {
    let a = i64x2.add(v128.load(at), shift);
    let b = i64x2.add(v128.load(at, 16), shift);
    a = f64x2.sub(a, magic);
    b = f64x2.sub(b, magic);
    min = f64x2.pmin(min, f64x2.pmin(a, b));
    max = f64x2.pmax(max, f64x2.pmax(a, b));
    sumA = f64x2.add(sumA, a);
    sumB = f64x2.add(sumB, b);
    squaresA = f64x2.add(squaresA, f64x2.mul(a, a));
    squaresB = f64x2.add(squaresB, f64x2.mul(b, b));
  }
  const below = Math.min(f64x2.extract_lane(min, 0), f64x2.extract_lane(min, 1));
  const above = Math.max(f64x2.extract_lane(max, 0), f64x2.extract_lane(max, 1));
  const sum = total(f64x2.add(sumA, sumB));
  // A larger difference has carried into the exponent, and so come out large or NaN.
  if (isNaN(sum) || Math.max(-below, above) >= <f64>NEAR) return false;
  put<f64>(3, sum);
  put<f64>(4, total(f64x2.add(squaresA, squaresB)));
  put<T>(6, pivot + <T><i64>below);
  put<T>(7, pivot + <T><i64>above);
  return pivot + <T><i64>below <= pivot;
}

function integers<T>(length: i32, masked: bool): void {
  const pivot = pivotOf<T>(length, masked);
  const end = prepare<T>(length, masked, pivot);
  put<T>(5, pivot);
  if (sumNearIntegers<T>(end, pivot)) return;
  let min = pivot;
  let max = pivot;
  let sum: f64 = 0;
  let squares: f64 = 0;
  for (let at = VALUES; at < end; at += 8) {
    const value = load<T>(at);
    const difference = <f64>value - <f64>pivot;
    min = select<T>(value, min, value < min);
    max = select<T>(value, max, value > max);
    sum += difference;
    squares += difference * difference;
  }
  put<f64>(3, sum);
  put<f64>(4, squares);
  put<T>(6, min);
  put<T>(7, max);
}

export function float32(length: i32, masked: bool): void {
  floats<f32>(length, masked);
}
export function float64(length: i32, masked: bool): void {
  floats<f64>(length, masked);
}
export function int64(length: i32, masked: bool): void {
  integers<i64>(length, masked);
}
export function uint64(length: i32, masked: bool): void {
  integers<u64>(length, masked);
}

/**
 * Whether any float in the first `bytes` of the block has every bit of its exponent set, as NaN and
 * the infinities do. Adding the exponent's lowest bit then carries into the sign. `exponents` and
 * `lowest` hold those bits for each float of a 64-bit word.
 */
export function anyNonFinite(bytes: i32, exponents: i64, lowest: i64): bool {
  const padded = (bytes + 31) & ~31;
  memory.fill(VALUES + bytes, 0, padded - bytes);
  const mask = i64x2.splat(exponents);
  const one = i64x2.splat(lowest);
  let found = i64x2.splat(0);
  for (let at = VALUES; at < VALUES + padded; at += 32) {
    const a = i64x2.add(v128.and(v128.load(at), mask), one);
    const b = i64x2.add(v128.and(v128.load(at, 16), mask), one);
    found = v128.or(found, v128.or(a, b));
  }
  return v128.any_true(v128.and(found, i64x2.add(mask, one)));
}
