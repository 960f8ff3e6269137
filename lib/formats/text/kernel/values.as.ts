// A window's elements as text, a group at a time. Where a text goes in a line depends on the length
// of the one before, but its slot is known at once, so here the CPU works on several together. And
// a value that many lines show, such as a step or its time, is printed only once.
import { Kind, Style, Window } from "./cells.as";
import { putSign, putSigned, putUnsigned } from "./digits.as";
import { putFloat16, putFloat32, putFloat64 } from "./floats.as";
import { isUsualDay, isUsualTime, putDay, putTime } from "./times.as";
import { findUsual, GROUP, isUsual, putUsual } from "./usual.as";

/** A text has at most 32 bytes, and the rest may be spoilt. */
export const SLOT: u32 = 40;
const TRUE: u64 = 0x65757274;
const FALSE: u64 = 0x65736c6166;

/** `size` and `infinity` are bits, less the sign. */
function putNonFinite(out: usize, style: Style, negative: bool, size: u64, infinity: u64): usize {
  return size > infinity ? style.nan.put(out) : style.infinity.put(putSign(out, negative));
}

/** Writes nothing for a value that only the host can spell. */
@inline function putOther(out: usize, style: Style, signed: i64, bits: u64): usize {
  switch (style.kind) {
    case Kind.Float64: {
      const size = bits & 0x7fffffffffffffff;
      if (size < 0x7ff0000000000000) return putFloat64(out, bits);
      return putNonFinite(out, style, signed < 0, size, 0x7ff0000000000000);
    }
    case Kind.Float16:
      if ((bits & 0x7fff) < 0x7c00) return putFloat16(out, <u32>bits);
      return putNonFinite(out, style, signed < 0, bits & 0x7fff, 0x7c00);
    case Kind.Signed:
      return putSigned(out, signed);
    case Kind.Unsigned:
      return putUnsigned(out, bits);
    case Kind.Bool:
      store<u64>(out, select<u64>(TRUE, FALSE, bits != 0));
      return out + 4 + usize(bits == 0);
    case Kind.Time:
    case Kind.TimeWithFractions:
      if (!isUsualTime(signed)) break;
      out = putTime(style.timeStart.put(out), signed, style.kind == Kind.TimeWithFractions);
      return style.timeEnd.put(out);
    case Kind.Day:
      if (!isUsualDay(signed)) break;
      return style.timeEnd.put(putDay(style.timeStart.put(out), signed));
  }
  return out;
}

function printFloat32s(window: Window, style: Style, start: u32, end: u32): void {
  const elements = window.elements;
  const slots = window.slots;
  const lengths = window.lengths;
  findUsual(elements + 4 * start);
  for (let i = start; i < end; i++) {
    const slot = slots + i * SLOT;
    const bits = load<u32>(elements + 4 * i);
    const size = bits & 0x7fffffff;
    let out = slot;
    if (isUsual(size)) out = putUsual(slot, i - start, <i32>bits < 0);
    else if (size < 0x7f800000) out = putFloat32(slot, bits);
    else out = putNonFinite(slot, style, <i32>bits < 0, size, 0x7f800000);
    store<u8>(lengths + i, out - slot);
  }
}

/** Fills the slots of the group that holds the window's element at `place`. */
export function printGroup(window: Window, place: u32): void {
  const start = place & ~(GROUP - 1);
  const end = min(start + GROUP, window.count);
  const style = window.style;
  if (style.kind == Kind.Float32) return printFloat32s(window, style, start, end);
  const spareBits = <u64>(64 - 8 * window.width);
  for (let i = start; i < end; i++) {
    const slot = window.slots + i * SLOT;
    const top = load<u64>(window.elements + i * window.width) << spareBits;
    const out = putOther(slot, style, <i64>top >> <i64>spareBits, top >> spareBits);
    store<u8>(window.lengths + i, out - slot);
  }
}
