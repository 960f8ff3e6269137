// Threefry4x32-13 (Salmon, Moraes, Dror and Shaw, 2011), four blocks at a time. AssemblyScript.

// @ts-ignore: decorator
@inline function mix(x: v128, into: v128, by: i32): v128 {
  return v128.xor(v128.or(i32x4.shl(x, by), i32x4.shr_u(x, 32 - by)), into);
}

// Encrypts the counter in each lane of (a, b, c, d), and stores block `lane`, shifted right, at
// `out + lane * stride`.
// @ts-ignore: decorator
@inline function encrypt(
  k0: v128, k1: v128, k2: v128, k3: v128, k4: v128,
  a: v128, b: v128, c: v128, d: v128,
  shift: i32, out: usize, stride: usize,
): void {
  // The key goes in at the start.
  a = i32x4.add(a, k0);
  b = i32x4.add(b, k1);
  c = i32x4.add(c, k2);
  d = i32x4.add(d, k3);
  // Round 1.
  a = i32x4.add(a, b);
  b = mix(b, a, 10);
  c = i32x4.add(c, d);
  d = mix(d, c, 26);
  // Round 2.
  a = i32x4.add(a, d);
  d = mix(d, a, 11);
  c = i32x4.add(c, b);
  b = mix(b, c, 21);
  // Round 3.
  a = i32x4.add(a, b);
  b = mix(b, a, 13);
  c = i32x4.add(c, d);
  d = mix(d, c, 27);
  // Round 4.
  a = i32x4.add(a, d);
  d = mix(d, a, 23);
  c = i32x4.add(c, b);
  b = mix(b, c, 5);

  // The key goes in again, turned by one more word.
  a = i32x4.add(a, k1);
  b = i32x4.add(b, k2);
  c = i32x4.add(c, k3);
  d = i32x4.add(d, i32x4.add(k4, i32x4.splat(1)));
  // Round 5.
  a = i32x4.add(a, b);
  b = mix(b, a, 6);
  c = i32x4.add(c, d);
  d = mix(d, c, 20);
  // Round 6.
  a = i32x4.add(a, d);
  d = mix(d, a, 17);
  c = i32x4.add(c, b);
  b = mix(b, c, 11);
  // Round 7.
  a = i32x4.add(a, b);
  b = mix(b, a, 25);
  c = i32x4.add(c, d);
  d = mix(d, c, 10);
  // Round 8.
  a = i32x4.add(a, d);
  d = mix(d, a, 18);
  c = i32x4.add(c, b);
  b = mix(b, c, 20);

  // The key goes in again, turned by one more word.
  a = i32x4.add(a, k2);
  b = i32x4.add(b, k3);
  c = i32x4.add(c, k4);
  d = i32x4.add(d, i32x4.add(k0, i32x4.splat(2)));
  // Round 9.
  a = i32x4.add(a, b);
  b = mix(b, a, 10);
  c = i32x4.add(c, d);
  d = mix(d, c, 26);
  // Round 10.
  a = i32x4.add(a, d);
  d = mix(d, a, 11);
  c = i32x4.add(c, b);
  b = mix(b, c, 21);
  // Round 11.
  a = i32x4.add(a, b);
  b = mix(b, a, 13);
  c = i32x4.add(c, d);
  d = mix(d, c, 27);
  // Round 12.
  a = i32x4.add(a, d);
  d = mix(d, a, 23);
  c = i32x4.add(c, b);
  b = mix(b, c, 5);

  // The key goes in again, turned by one more word.
  a = i32x4.add(a, k3);
  b = i32x4.add(b, k4);
  c = i32x4.add(c, k0);
  d = i32x4.add(d, i32x4.add(k1, i32x4.splat(3)));
  // Round 13.
  a = i32x4.add(a, b);
  b = mix(b, a, 6);
  c = i32x4.add(c, d);
  d = mix(d, c, 20);

  const abLow = v128.shuffle<i32>(a, b, 0, 4, 1, 5);
  const abHigh = v128.shuffle<i32>(a, b, 2, 6, 3, 7);
  const cdLow = v128.shuffle<i32>(c, d, 0, 4, 1, 5);
  const cdHigh = v128.shuffle<i32>(c, d, 2, 6, 3, 7);
  v128.store(out, i32x4.shr_u(v128.shuffle<i64>(abLow, cdLow, 0, 2), shift));
  v128.store(out + stride, i32x4.shr_u(v128.shuffle<i64>(abLow, cdLow, 1, 3), shift));
  v128.store(out + stride * 2, i32x4.shr_u(v128.shuffle<i64>(abHigh, cdHigh, 0, 2), shift));
  v128.store(out + stride * 3, i32x4.shr_u(v128.shuffle<i64>(abHigh, cdHigh, 1, 3), shift));
}

// @ts-ignore: decorator
@inline function parity(k0: u32, k1: u32, k2: u32, k3: u32): v128 {
  return i32x4.splat(0x1bd11bda ^ k0 ^ k1 ^ k2 ^ k3);
}

// @ts-ignore: decorator
@inline function counterOf(row: u64, every: u64, cycle: u64): u64 {
  const counter = every == 1 ? row : row / every;
  return cycle == 0 ? counter : counter % cycle;
}

/** Stores one block at `out`. */
export function block(
  out: usize, k0: u32, k1: u32, k2: u32, k3: u32, c0: u32, c1: u32, c2: u32, c3: u32,
): void {
  encrypt(
    i32x4.splat(k0), i32x4.splat(k1), i32x4.splat(k2), i32x4.splat(k3), parity(k0, k1, k2, k3),
    i32x4.splat(c0), i32x4.splat(c1), i32x4.splat(c2), i32x4.splat(c3), 0, out, 0,
  );
}

/**
 * Stores `count` words for each of `rows` rows. Word j of a row with counter n is word j % 4 of the
 * block (j / 4, low half of n, high half of n, 0). Up to 256 bytes past the end are overwritten.
 */
export function fill(
  out: usize, key0: u32, key1: u32, key2: u32, key3: u32,
  firstRow: f64, rows: u32, every: f64, cycle: f64, count: u32, shift: i32,
): void {
  const k0 = i32x4.splat(key0);
  const k1 = i32x4.splat(key1);
  const k2 = i32x4.splat(key2);
  const k3 = i32x4.splat(key3);
  const k4 = parity(key0, key1, key2, key3);
  const zero = i32x4.splat(0);
  const first = u64(firstRow);
  const each = u64(every);
  const wrap = u64(cycle);
  const stride = usize(count) * 4;

  // A store may run over into the next row, which is written later.
  if (count > 8) {
    for (let row: u32 = 0; row < rows; row++) {
      const n = counterOf(first + row, each, wrap);
      const low = i32x4.splat(u32(n));
      const high = i32x4.splat(u32(n >> 32));
      const end = out + stride;
      for (let j = i32x4(0, 1, 2, 3); out < end; out += 64, j = i32x4.add(j, i32x4.splat(4))) {
        encrypt(k0, k1, k2, k3, k4, j, low, high, zero, shift, out, 16);
      }
      out = end;
    }
    return;
  }
  // Short rows would leave lanes idle, so here the lanes are four rows. The second block of each
  // row goes first, because it runs over into the first block of the next.
  for (let row: u32 = 0; row < rows; row += 4, out += stride * 4) {
    const n = first + row;
    let low = i32x4.add(i32x4.splat(u32(n)), i32x4(0, 1, 2, 3));
    let high = i32x4.splat(u32(n >> 32));
    // That is right only where each row has a counter of its own, and the low half does not carry.
    if (each != 1 || wrap != 0 || u32(n) > u32.MAX_VALUE - 3) {
      const n01 = i64x2(counterOf(n, each, wrap), counterOf(n + 1, each, wrap));
      const n23 = i64x2(counterOf(n + 2, each, wrap), counterOf(n + 3, each, wrap));
      low = v128.shuffle<i32>(n01, n23, 0, 2, 4, 6);
      high = v128.shuffle<i32>(n01, n23, 1, 3, 5, 7);
    }
    for (let j = i32(count > 4); j >= 0; j--) {
      encrypt(k0, k1, k2, k3, k4, i32x4.splat(j), low, high, zero, shift, out + j * 16, stride);
    }
  }
}
