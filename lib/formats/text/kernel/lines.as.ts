// Prints a table's lines. The host gives the values and takes the text a block at a time, so the
// memory here does not grow with a chunk or a line.
import { Cell, Kind, List, Table } from "./cells.as";
import { putSign, putSigned, putUnsigned } from "./digits.as";
import { putFloat16, putFloat32, putFloat64 } from "./floats.as";
import { isUsualDay, isUsualTime, putDay, putTime } from "./times.as";

export { binaryExponent, greatestPower, leastPower, powersAt } from "./shortest.as";

/** Takes the block's text, which ends at `out`, and returns the block's start. */
@external("./host.ts", "flush")
declare function flush(out: usize): usize;

/** Writes an element of a cell's data at `out`, and returns its end. It flushes only a long text. */
@external("./host.ts", "spell")
declare function spell(cell: Cell, index: u32, out: usize): usize;

const OPEN: u8 = 91;
const CLOSE: u8 = 93;
const COMMA: u8 = 44;
const TRUE: u64 = 0x65757274;
const FALSE: u64 = 0x65736c6166;

/** Short texts that the host has spelt. A slot has a value, a cell's id, a length and the text. */
const SLOT_BITS: u64 = 14;
const SLOT_TEXT: usize = 48;
const SLOTS: usize = memory.data(64 << <i32>SLOT_BITS, 64);

let table = changetype<Table>(0);
/** The block is flushed once its text reaches this far. */
let full: usize = 0;

/** The host may use the memory from here on. */
export function freeAt(): usize {
  return __heap_base;
}

@inline function withRoom(out: usize): usize {
  return out < full ? out : flush(out);
}

@inline function copySlotText(to: usize, from: usize): void {
  v128.store(to, v128.load(from));
  v128.store(to, v128.load(from, 16), 16);
  v128.store(to, v128.load(from, 32), 32);
}

function putSpelt(out: usize, cell: Cell, index: u32, bits: u64): usize {
  const hash = ((bits + (<u64>cell.id << 20)) * 0x9e3779b97f4a7c15) >> (64 - SLOT_BITS);
  const slot = SLOTS + <usize>hash * 64;
  if (load<u64>(slot) == bits && load<u32>(slot, 8) == cell.id) {
    copySlotText(out, slot + 16);
    return out + load<u32>(slot, 12);
  }
  const end = spell(cell, index, out);
  if (end > out && end - out <= SLOT_TEXT) {
    store<u64>(slot, bits);
    store<u32>(slot, cell.id, 8);
    store<u32>(slot, end - out, 12);
    copySlotText(slot + 16, out);
  }
  return end;
}

/** `size` and `infinity` are bits, less the sign. */
function putNonFinite(out: usize, negative: bool, size: u64, infinity: u64): usize {
  return size > infinity ? table.nan.put(out) : table.infinity.put(putSign(out, negative));
}

@inline function putValue(out: usize, cell: Cell, index: u32): usize {
  const mask = cell.mask;
  if (mask && load<u8>(mask.addressOf(index))) return cell.masked.put(out);
  const at = cell.data.addressOf(index);
  const kind = cell.kind;
  if (kind == Kind.Float32) {
    const bits = load<u32>(at);
    if ((bits & 0x7fffffff) < 0x7f800000) return putFloat32(out, bits);
    return putNonFinite(out, <i32>bits < 0, bits & 0x7fffffff, 0x7f800000);
  }
  const spareBits = <u64>(64 - 8 * cell.data.width);
  const signed = (load<i64>(at) << spareBits) >> <i64>spareBits;
  if (kind == Kind.Signed) return putSigned(out, signed);
  return putOther(out, cell, index, signed, (<u64>signed << spareBits) >> spareBits);
}

function putOther(out: usize, cell: Cell, index: u32, signed: i64, bits: u64): usize {
  switch (cell.kind) {
    case Kind.Float64: {
      const size = bits & 0x7fffffffffffffff;
      if (size < 0x7ff0000000000000) return putFloat64(out, bits);
      return putNonFinite(out, signed < 0, size, 0x7ff0000000000000);
    }
    case Kind.Float16:
      if ((bits & 0x7fff) < 0x7c00) return putFloat16(out, <u32>bits);
      return putNonFinite(out, signed < 0, bits & 0x7fff, 0x7c00);
    case Kind.Unsigned:
      return putUnsigned(out, bits);
    case Kind.Bool:
      store<u64>(out, select<u64>(TRUE, FALSE, bits != 0));
      return out + 4 + usize(bits == 0);
    case Kind.Time:
    case Kind.TimeWithFractions:
      if (!isUsualTime(signed)) break;
      out = putTime(cell.timeStart.put(out), signed, cell.kind == Kind.TimeWithFractions);
      return cell.timeEnd.put(out);
    case Kind.Day:
      if (!isUsualDay(signed)) break;
      return cell.timeEnd.put(putDay(cell.timeStart.put(out), signed));
  }
  return putSpelt(out, cell, index, bits);
}

function putList(out: usize, cell: Cell, list: List, index: u32, line: u32): usize {
  const starts = list.starts;
  const start = starts ? load<u32>(starts.addressOf(line)) : 0;
  const end = starts ? load<u32>(list.ends.addressOf(line)) : list.length;
  const inner = list.inner;
  store<u8>(out, OPEN);
  out += 1;
  for (let i = start; i < end; i++) {
    const item = index + i * list.stride;
    out = withRoom(out);
    out = inner ? putList(out, cell, inner, item, line) : putValue(out, cell, item);
    store<u8>(out, COMMA);
    out += 1;
  }
  if (start < end) out -= 1;
  store<u8>(out, CLOSE);
  return out + 1;
}

function putLine(out: usize, line: u32, row: u32, step: u32): usize {
  let cell = table.first;
  while (cell) {
    const index = cell.offset + row * cell.seriesStride + step * cell.stepStride;
    const list = cell.list;
    out = cell.before.put(out);
    out = withRoom(list ? putList(out, cell, list, index, line) : putValue(out, cell, index));
    cell = cell.next;
  }
  return withRoom(table.lineEnd.put(out));
}

/** Prints the lines from `start` up to `end` into the block from `out` to `limit`, and flushes. */
export function printLines(next: Table, start: u32, end: u32, out: usize, limit: usize): void {
  table = next;
  full = limit;
  const absent = table.absent;
  let row = start < end ? start / table.steps : 0;
  let step = start - row * table.steps;
  for (let line = start; line < end; line++) {
    if (!absent || !load<u8>(absent.addressOf(line))) out = putLine(out, line, row, step);
    step += 1;
    if (step == table.steps) {
      step = 0;
      row += 1;
    }
  }
  flush(out);
}
