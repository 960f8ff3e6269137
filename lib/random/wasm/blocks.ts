/** Threefry for many blocks at once, in WebAssembly SIMD. Each lane of a vector is one block. */
import { encrypt, INJECTIONS, schedule } from "../threefry.ts";
import * as wasm from "./encode.ts";
import { access, bytes, type Code, get, int, set, shuffle, simd } from "./encode.ts";
import { INT32, V128 } from "./opcodes.ts";

/** Each round waits for the last, so several groups of four blocks take turns. More would spill. */
const GROUPS = 3;
const LANES = 4 * GROUPS;

/** The function's arguments lie at the start of memory, as 32-bit words in this order. */
const SCALARS = ["low", "high", "rowMask", "blocks", "rowBytes", "blockStep", "rowStep"] as const;
const KEYS = SCALARS.length;
const FIRST_BLOCKS = KEYS + 4 * INJECTIONS;
const FIRST_ROWS = FIRST_BLOCKS + LANES;
/** They end before this address. */
export const ARGUMENT_BYTES = 256;

/** Rows whose counters are `first` and then rise by one, with no carry, or are all alike. */
export interface RowRun {
  readonly first: number;
  readonly rises: boolean;
  readonly rows: number;
}

/**
 * Takes the address, the number of blocks, the right shift, whether rows end inside a block, and
 * whether they have more than one word.
 */
function blocksFunction(): wasm.WasmFunction {
  const [out, total, shift, isRagged, isWide, done] = Array(6).keys();
  let locals = done + 1;
  const vector = (): number => {
    locals += 1;
    return locals - 1;
  };
  const start: Code[] = [];
  const argument = (opcode: number, word: number): number => {
    const local = vector();
    start.push(set(local, access(opcode, 4 * word, int(0))));
    return local;
  };
  const splat = (word: number): Code => get(argument(V128.load32Splat, word));
  const [low, high, rowMask, blocks, rowBytes, blockStep, rowStep] = [...SCALARS.keys()].map(splat);
  const keys = Array.from({ length: 4 * INJECTIONS }, (_, i) => splat(KEYS + i));
  const groups = Array.from({ length: GROUPS }, (_, i) => ({
    block: argument(V128.load, FIRST_BLOCKS + 4 * i),
    row: argument(V128.load, FIRST_ROWS + 4 * i),
    words: [vector(), vector(), vector(), vector()],
  }));
  const spare = [vector(), vector(), vector(), vector()];
  const offsets = vector();
  const add = (local: number, x: Code): Code => set(local, simd(INT32.add, get(local), x));

  const pass: Code[] = [];
  for (const { block, row, words } of groups) {
    const rowLow = simd(INT32.add, low, simd(V128.and, get(row), rowMask));
    const counter = [get(block), rowLow, high, simd(V128.xor, high, high)];
    pass.push(...counter.map((word, i) => set(words[i], word)));
  }
  encrypt({
    inject: (word, index) => pass.push(...groups.map(({ words }) => add(words[word], keys[index]))),
    mix(word, other, rotation): void {
      for (const { words } of groups) {
        const x = get(words[other]);
        const left = simd(INT32.left, x, int(rotation));
        const turned = simd(V128.or, left, simd(INT32.right, x, int(32 - rotation)));
        pass.push(add(words[word], x), set(words[other], simd(V128.xor, turned, get(words[word]))));
      }
    },
  });

  // A transposition brings the words of each block together.
  const together: Code[] = [];
  for (const { words } of groups) {
    const [a, b, c, d] = words.map(get);
    const pairs = [[a, b], [c, d]].flatMap(([x, y]) => [
      shuffle(x, y, [0, 4, 1, 5]),
      shuffle(x, y, [2, 6, 3, 7]),
    ]);
    together.push(...pairs.map((pair, i) => set(spare[i], pair)));
    for (const [lane, word] of words.entries()) {
      const half = lane >> 1;
      const picks = lane % 2 ? [2, 3, 6, 7] : [0, 1, 4, 5];
      const block = shuffle(get(spare[half]), get(spare[half + 2]), picks);
      together.push(set(word, simd(INT32.right, block, get(shift))));
    }
  }

  const here = wasm.add(get(out), wasm.times(get(done), int(16)));
  const inLine = groups.flatMap(({ words }) => words)
    .map((block, i) => access(V128.store, 16 * i, here, get(block)));
  // The last block of a ragged row runs over into the next row, which is written after it.
  const apart = groups.flatMap(({ block, row, words }) => {
    const inRow = simd(INT32.left, get(block), int(4));
    const place = set(offsets, simd(INT32.add, simd(INT32.mul, get(row), rowBytes), inRow));
    const address = (lane: number): Code =>
      wasm.add(get(out), simd(INT32.lane, get(offsets)) + bytes(lane));
    return [place, ...words.map((word, lane) => access(V128.store, 0, address(lane), get(word)))];
  });
  together.push(wasm.either(get(isRagged), apart.join(""), inLine.join("")));
  // Rows of one word need only the first of each block, and those are side by side already.
  const firstRow = wasm.add(get(out), wasm.times(get(done), int(4)));
  const firsts = groups.map(({ words: [word] }, i) =>
    access(V128.store, 16 * i, firstRow, simd(INT32.right, get(word), get(shift)))
  );
  pass.push(wasm.either(get(isWide), together.join(""), firsts.join("")));

  for (const { block, row } of groups) {
    const [wraps] = spare;
    pass.push(
      add(block, blockStep),
      set(wraps, simd(INT32.atLeast, get(block), blocks)),
      set(block, simd(INT32.sub, get(block), simd(V128.and, get(wraps), blocks))),
      set(row, simd(INT32.sub, simd(INT32.add, get(row), rowStep), get(wraps))),
    );
  }
  const code = start.join("") + wasm.repeat(done, get(total), LANES, pass.join(""));
  return { parameters: 5, integers: 1, vectors: locals - done - 1, code };
}

/**
 * Stores `count` words of `width` bits for each row of a run, `at` an address. Up to 256 bytes past
 * the end are overwritten. A single row of whole blocks may start at a later `firstBlock`.
 */
export type Fill = (
  at: number,
  key: readonly number[],
  run: RowRun,
  count: number,
  width: number,
  firstBlock?: number,
) => void;

export function loadFill(memory: WebAssembly.Memory): Fill {
  const [makeBlocks] = wasm.instantiate(wasm.encodeModule([blocksFunction()]), memory);
  let words: Uint32Array = new Uint32Array(0);
  return (at, key, { first, rises, rows }, count, width, firstBlock = 0) => {
    // Growing the memory empties its views.
    if (words.length === 0) words = new Uint32Array(memory.buffer, 0, ARGUMENT_BYTES / 4);
    const blocks = Math.ceil(count / 4);
    const rowMask = rises ? -1 : 0;
    const end = firstBlock + blocks;
    words.set([first, first / 2 ** 32, rowMask, end, 4 * count, LANES % blocks, LANES / blocks]);
    words.set(schedule(key), KEYS);
    for (let lane = 0; lane < LANES; lane++) {
      words[FIRST_BLOCKS + lane] = firstBlock + lane % blocks;
      words[FIRST_ROWS + lane] = lane / blocks;
    }
    makeBlocks(at, rows * blocks, 32 - width, count % 4, count - 1);
  };
}
