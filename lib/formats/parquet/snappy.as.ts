// Snappy's elements for one block of at most 64 KiB, found greedily through a hash table.

const BLOCK: i32 = 1 << 16;
const HASH_BITS: i32 = 13;

// Wide loads may read a little past a block, and a block can grow by a sixth.
const INPUT = memory.data(BLOCK + 16, 16);
const OUTPUT = memory.data(BLOCK + BLOCK / 6 + 32, 16);
const TABLE = memory.data(2 << HASH_BITS, 16);

export function input(): usize {
  return INPUT;
}

export function output(): usize {
  return OUTPUT;
}

function putLiteral(out: usize, start: i32, length: i32): usize {
  if (length == 0) return out;
  if (length <= 60) store<u8>(out++, (length - 1) << 2);
  else {
    store<u8>(out, 61 << 2);
    store<u16>(out + 1, length - 1);
    out += 3;
  }
  if (length <= 16) v128.store(out, v128.load(INPUT + start));
  else memory.copy(out, INPUT + start, length);
  return out + length;
}

function putCopy(out: usize, distance: i32, length: i32): usize {
  if (length < 12 && distance < 2048) {
    store<u8>(out, 1 | ((length - 4) << 2) | ((distance >> 8) << 5));
    store<u8>(out + 1, distance);
    return out + 2;
  }
  for (; length > 0; length -= 64, out += 3) {
    store<u8>(out, 2 | ((min(length, 64) - 1) << 2));
    store<u16>(out + 1, distance);
  }
  return out;
}

function matchLength(earlier: i32, at: i32, end: i32): i32 {
  let length = 4;
  while (at + length < end) {
    const difference = load<u64>(INPUT + earlier + length) ^ load<u64>(INPUT + at + length);
    if (difference) {
      length += i32(ctz(difference)) >> 3;
      break;
    }
    length += 8;
  }
  return min(length, end - at);
}

/** Compresses the first `end` bytes of the input, and returns the length of the output. */
export function compress(end: i32): i32 {
  memory.fill(TABLE, 0, 2 << HASH_BITS);
  let out = OUTPUT;
  let pending = 0;
  let at = 1;
  let misses = 32;
  while (at + 4 <= end) {
    const word = load<u32>(INPUT + at);
    const slot = TABLE + (((word * 0x9e3779b1) >>> (32 - HASH_BITS)) << 1);
    const earlier = i32(load<u16>(slot));
    store<u16>(slot, at);
    if (load<u32>(INPUT + earlier) != word) {
      // The longer nothing has matched, the longer the stride, so noise is crossed quickly.
      at += misses++ >> 5;
      continue;
    }
    const length = matchLength(earlier, at, end);
    out = putLiteral(out, pending, at - pending);
    out = putCopy(out, at - earlier, length);
    at += length;
    pending = at;
    misses = 32;
  }
  return i32(putLiteral(out, pending, end - pending) - OUTPUT);
}
