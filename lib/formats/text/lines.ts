/** What CSV and JSON Lines share: a line a row of the table, printed in WebAssembly. */
import { copyBytes } from "../../tensor/dtype.ts";
import { utf8 } from "../bytes.ts";
import type { Chunk, Scratch } from "../format.ts";
import type { Table } from "../table/mod.ts";
import type { Dialect } from "./dialect.ts";
import { type Host, hosting } from "./kernel/host.ts";
import * as kernel from "./kernel/lines.wasm";
import { fillPowers } from "./kernel/powers.ts";
import { type Layout, layoutOf } from "./layout.ts";

const BLOCK = 1 << 18;
/** A spelt text of more characters than this does not pass through the block. */
const LONG_TEXT = 1 << 12;
/** What one value can take beyond a full block, with its brackets and the bytes that it spoils. */
const VALUE_ROOM = 4 * LONG_TEXT;
const ENCODER = new TextEncoder();

/** Gives the text of a chunk's lines from `start` up to `end`, which count absent ones too. */
type Print = (start: number, end: number) => Uint8Array[];

function print(layout: Layout, start: number, end: number, scratch: Scratch): Uint8Array[] {
  const { records, table, spelt } = layout;
  const block = records.install(BLOCK + records.longest + VALUE_ROOM);
  const memory = new Uint8Array(kernel.memory.buffer);
  const parts: Uint8Array[] = [];

  function keep(bytes: Uint8Array): void {
    const part = scratch.take(bytes.length);
    copyBytes(bytes, part);
    parts.push(part);
  }

  const host: Host = {
    fillPowers,
    refill: (window, first) => records.refill(window, first),
    flush(out) {
      keep(memory.subarray(block, out));
      return block;
    },
    spell(cell, index, out) {
      const { data, spell } = spelt.get(cell)!;
      const text = spell(data[index]);
      if (text.length <= LONG_TEXT) {
        return out + ENCODER.encodeInto(text, memory.subarray(out)).written;
      }
      host.flush(out);
      keep(utf8(text));
      return block;
    },
  };
  hosting(host, () => kernel.printLines(table, start, end, block, block + BLOCK));
  return parts;
}

export function printerOf(
  table: Table,
  dialect: Dialect,
): (chunk: Chunk, scratch: Scratch) => Print {
  const layOut = layoutOf(table, dialect);
  return (chunk, scratch) => {
    const layout = layOut(chunk, scratch);
    return (start, end) => print(layout, start, end, scratch);
  };
}
