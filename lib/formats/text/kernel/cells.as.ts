// How the host describes a table. `../layout.ts` writes these records, a word for each member.

/** Fills a window with its array's elements from `first` on, which have no text yet. */
@external("./host.ts", "refill")
declare function refill(window: Window, first: u32): void;

/** Some consecutive elements of one of the host's arrays. */
@unmanaged export class Window {
  first: u32;
  count: u32;
  /** The bytes of an element. */
  width: u32;
  elements: usize;
  /** The length of each element's text, or 0 while it has none; and the texts. */
  lengths: usize;
  slots: usize;
  /** Only the window of a cell's data has one. */
  style: Style;

  @inline placeOf(index: u32): u32 {
    if (index - this.first >= this.count) refill(this, index);
    return index - this.first;
  }

  @inline addressOf(index: u32): usize {
    return this.elements + this.placeOf(index) * this.width;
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

@unmanaged export class Style {
  kind: Kind;
  nan: Text;
  infinity: Text;
  timeStart: Text;
  timeEnd: Text;
}

@unmanaged export class Cell {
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
  next: Cell | null;
}

@unmanaged export class Table {
  steps: u32;
  absent: Window | null;
  first: Cell | null;
  lineEnd: Text;
}
