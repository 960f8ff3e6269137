// How the host describes a table. `../layout.ts` writes these records, a word for each member.

/** Fills a window with its array's elements from `first` on. */
@external("./host.ts", "refill")
declare function refill(window: Window, first: u32): void;

/** Some consecutive elements of one of the host's arrays. */
@unmanaged export class Window {
  first: u32;
  count: u32;
  /** The bytes of an element. */
  width: u32;
  elements: usize;

  @inline addressOf(index: u32): usize {
    if (index - this.first >= this.count) refill(this, index);
    return this.elements + (index - this.first) * this.width;
  }
}

/** Its bytes follow it. */
@unmanaged export class Text {
  length: u32;

  @inline put(out: usize): usize {
    const bytes = changetype<usize>(this) + 4;
    const length = this.length;
    store<u64>(out, load<u64>(bytes));
    for (let i: u32 = 8; i < length; i += 16) v128.store(out + i, v128.load(bytes + i));
    return out + length;
  }
}

/** One depth of a cell's nested lists. */
@unmanaged export class List {
  length: u32;
  /** The elements of an item. */
  stride: u32;
  inner: List | null;
  /** Where lists differ in length, the first item of each line's and the one after its last. */
  starts: Window | null;
  ends: Window;
}

/** In the order of `KINDS` in `../layout.ts`. */
export const enum Kind {
  Float32,
  Float64,
  Float16,
  Signed,
  Unsigned,
  Bool,
  Time,
  TimeWithFractions,
  Day,
  Spelt,
}

@unmanaged export class Cell {
  kind: Kind;
  /** No other column that the kernel has printed has the same. */
  id: u32;
  offset: u32;
  seriesStride: u32;
  stepStride: u32;
  data: Window;
  mask: Window | null;
  list: List | null;
  /** All that lies between the cell before and this one. */
  before: Text;
  masked: Text;
  timeStart: Text;
  timeEnd: Text;
  next: Cell | null;
}

@unmanaged export class Table {
  steps: u32;
  absent: Window | null;
  first: Cell | null;
  lineEnd: Text;
  nan: Text;
  infinity: Text;
}
