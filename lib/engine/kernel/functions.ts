/**
 * The functions of a kernel. They work in whole vectors, a row at a time and in order, so what one
 * writes past a row's end is overwritten by the next row, or falls in the room after the buffer.
 */
import { type DType, itemSize } from "../../tensor/dtype.ts";
import { Assembler, type Lanes, type Literals, VECTOR_BYTES } from "./lanes.ts";
import { V128 } from "../../random/wasm/opcodes.ts";
import { apply, type Operator } from "./operators.ts";
import type { Spread } from "./terms.ts";
import * as wasm from "../../random/wasm/encode.ts";
import { add, type Code, get, increase, int, repeat, times } from "../../random/wasm/encode.ts";

/** One line of a loop. Operands are the places of earlier lines. */
export type Line =
  | { readonly load: Spread; readonly dtype: DType }
  | { readonly store: number; readonly dtype: DType }
  | { readonly operator: Operator; readonly operands: readonly number[] };

/** What a loop does, but not to which memory, so that draws of one kind share their code. */
export interface LoopCode {
  readonly lines: readonly Line[];
  /** The groups of four values in a pass. */
  readonly groups: number;
  /** A row of what is stored has this many pieces of the loop's width, and each store writes one. */
  readonly pieces: number;
}

function parametersOf(line: Line): number {
  if ("operator" in line) return 0;
  return "load" in line && line.load === "table" ? 2 : 1;
}

/**
 * Takes the rows, the values of a row, and an address for each line that loads or stores. A table's
 * address is followed by its last index.
 */
export function loopFunction(
  { lines, groups, pieces }: LoopCode,
  literals: Literals,
): wasm.WasmFunction {
  const rows = get(0);
  const width = get(1);
  const parameters = lines.reduce((sum, line) => sum + parametersOf(line), 2);
  const row = parameters;
  const column = parameters + 1;
  const out = new Assembler(groups, parameters + 2, literals);
  const toNextRow: Code[] = [];
  const values: Lanes[] = [];
  let pointer = 1;

  function write(line: Line): Lanes {
    if ("operator" in line) return apply(out, line.operator, line.operands.map((i) => values[i]));
    pointer += 1;
    const size = int(itemSize(line.dtype));
    const spread = "load" in line ? line.load : "none";
    if (spread === "table") {
      pointer += 1;
      return out.table(get(pointer - 1), get(pointer));
    }
    if (spread === "all") return out.loadOne(get(pointer), line.dtype, "start");
    if (spread === "along") {
      toNextRow.push(increase(pointer, size));
      return out.loadOne(get(pointer), line.dtype, "row");
    }
    const stride = "load" in line ? size : times(size, int(pieces));
    if (spread === "none") toNextRow.push(increase(pointer, times(width, stride)));
    const address = add(get(pointer), times(get(column), size));
    if ("load" in line) return out.load(address, line.dtype);
    out.store(address, line.dtype, values[line.store]);
    return [];
  }

  for (const line of lines) values.push(write(line));
  const passes = repeat(column, width, 4 * groups, out.code.pass);
  const code = out.code.start + repeat(row, rows, 1, out.code.row + passes + toNextRow.join(""));
  return { parameters, integers: 2, vectors: out.localCount, code };
}

/**
 * Makes each row from a piece of a row of each of `parts` buffers. Takes the rows and the result's
 * address, and for each part its address, the bytes of its rows and the bytes of its piece.
 */
export function copyFunction(parts: number): wasm.WasmFunction {
  const rows = get(0);
  const result = 1;
  const parameters = 2 + 3 * parts;
  const row = parameters;
  const byte = parameters + 1;
  const pieces = Array.from({ length: parts }, (_, part) => {
    const [source, stride, length] = [2, 3, 4].map((local) => local + 3 * part);
    const vector = wasm.access(V128.load, 0, add(get(source), get(byte)));
    const copy = wasm.access(V128.store, 0, add(get(result), get(byte)), vector);
    const copies = repeat(byte, get(length), VECTOR_BYTES, copy);
    return copies + increase(result, get(length)) + increase(source, get(stride));
  });
  return { parameters, integers: 2, vectors: 0, code: repeat(row, rows, 1, pieces.join("")) };
}

/**
 * Makes rows of two 32-bit values, one from each of two buffers. Takes the bytes of one, and the
 * three addresses.
 */
export function pairFunction(): wasm.WasmFunction {
  const [length, result, first, second, byte] = Array(5).keys();
  const [a, b] = [first, second].map((source) =>
    wasm.access(V128.load, 0, add(get(source), get(byte)))
  );
  const to = add(get(result), times(get(byte), int(2)));
  const stores = [[0, 4, 1, 5], [2, 6, 3, 7]].map((words, i) =>
    wasm.access(V128.store, VECTOR_BYTES * i, to, wasm.shuffle(a, b, words))
  );
  const code = repeat(byte, get(length), VECTOR_BYTES, stores.join(""));
  return { parameters: 4, integers: 1, vectors: 0, code };
}
