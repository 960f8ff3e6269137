// Prints a table's lines. The host gives the values and takes the text a block at a time, so the
// memory here does not grow with a chunk or a line.
import { Cell, Kind, List, Table } from "./cells.as";
import { printGroup, SLOT } from "./values.as";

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

/** Short texts that the host has spelt. A memo has a value, a cell's id, a length and the text. */
const MEMO_BITS: u64 = 14;
const MEMO_TEXT: usize = 48;
const MEMOS: usize = memory.data(64 << <i32>MEMO_BITS, 64);

let table = changetype<Table>(0);
/** The block is flushed once its text reaches this far. */
let full: usize = 0;

/** The host may use the memory from here on. */
export function freeAt(): usize {
  return __heap_base;
}

export function slotBytes(): u32 {
  return SLOT;
}

@inline function withRoom(out: usize): usize {
  return out < full ? out : flush(out);
}

@inline function copyMemoText(to: usize, from: usize): void {
  v128.store(to, v128.load(from));
  v128.store(to, v128.load(from, 16), 16);
  v128.store(to, v128.load(from, 32), 32);
}

function putSpelt(out: usize, cell: Cell, index: u32): usize {
  const spareBits = <u64>(64 - 8 * cell.data.width);
  const bits = (load<u64>(cell.data.addressOf(index)) << spareBits) >> spareBits;
  const hash = ((bits + (<u64>cell.id << 20)) * 0x9e3779b97f4a7c15) >> (64 - MEMO_BITS);
  const memo = MEMOS + <usize>hash * 64;
  if (load<u64>(memo) == bits && load<u32>(memo, 8) == cell.id) {
    copyMemoText(out, memo + 16);
    return out + load<u32>(memo, 12);
  }
  const end = spell(cell, index, out);
  if (end > out && end - out <= MEMO_TEXT) {
    store<u64>(memo, bits);
    store<u32>(memo, cell.id, 8);
    store<u32>(memo, end - out, 12);
    copyMemoText(memo + 16, out);
  }
  return end;
}

@inline function putValue(out: usize, cell: Cell, index: u32): usize {
  const mask = cell.mask;
  if (mask && load<u8>(mask.addressOf(index))) return cell.masked.put(out);
  const data = cell.data;
  const place = data.placeOf(index);
  let length = load<u8>(data.lengths + place);
  if (length == 0) {
    if (data.style.kind != Kind.Spelt) printGroup(data, place);
    length = load<u8>(data.lengths + place);
    if (length == 0) return putSpelt(out, cell, index);
  }
  const slot = data.slots + place * SLOT;
  v128.store(out, v128.load(slot));
  if (length > 16) v128.store(out, v128.load(slot, 16), 16);
  return out + length;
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

@inline function putLine(out: usize, line: u32, row: u32, step: u32): usize {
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
