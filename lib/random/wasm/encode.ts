/** As much of WebAssembly's binary format as kernels need. */
import { V128 } from "./opcodes.ts";

/** A byte in each character. Before V8 has warmed up, strings join far faster than arrays do. */
export type Code = string;

/** A function of int32 parameters that gives nothing. Its other locals follow them, integers first. */
export interface WasmFunction {
  readonly parameters: number;
  readonly integers: number;
  readonly vectors: number;
  readonly code: Code;
}

export const bytes: (...values: number[]) => Code = String.fromCharCode;

const HEADER = bytes(0) + "asm" + bytes(1, 0, 0, 0);
const SECTION = { types: 1, imports: 2, functions: 3, exports: 7, code: 10 };
const TYPE = { int32: "\x7f", vector: "\x7b", function: "\x60", none: "\x40" };
const KIND = { function: "\x00", memory: "\x02" };
const OP = {
  loop: "\x03",
  if: "\x04",
  else: "\x05",
  end: "\x0b",
  branchIf: "\x0d",
  get: "\x20",
  set: "\x21",
  int: "\x41",
  below: "\x49",
  add: "\x6a",
  times: "\x6c",
  simd: "\xfd",
};

/** LEB128, for a number that is not negative. With `limit` 64 it is the signed form. */
function leb(n: number, limit = 128): Code {
  return n < limit ? bytes(n) : bytes(n % 128 + 128) + leb(n >>> 7, limit);
}

export const get = (local: number): Code => OP.get + leb(local);
export const set = (local: number, value: Code): Code => value + OP.set + leb(local);
export const int = (n: number): Code => OP.int + leb(n, 64);
export const add = (a: Code, b: Code): Code => a + b + OP.add;
export const times = (a: Code, b: Code): Code => a + b + OP.times;
export const increase = (local: number, by: Code): Code => set(local, add(get(local), by));

/** A vector instruction on one or two operands. */
export function simd(opcode: number, a: Code, b: Code = ""): Code {
  return a + b + OP.simd + leb(opcode);
}

/** A vector load, or a store of `value`, `offset` bytes past `address`. */
export function access(opcode: number, offset: number, address: Code, value?: Code): Code {
  const unaligned = bytes(0);
  return simd(opcode, address, value) + unaligned + leb(offset);
}

/** The 32-bit `words` of two vectors, counted through both. */
export function shuffle(a: Code, b: Code, words: readonly number[]): Code {
  const picks = words.map((word) => bytes(4 * word, 4 * word + 1, 4 * word + 2, 4 * word + 3));
  return simd(V128.shuffle, a, b) + picks.join("");
}

/** Runs `yes` if `test` is not 0, and else `no`. */
export function either(test: Code, yes: Code, no: Code): Code {
  return test + OP.if + TYPE.none + yes + OP.else + no + OP.end;
}

/** Runs `body` with `counter` at 0, `step`, and so on while that is below `end`, and at least once. */
export function repeat(counter: number, end: Code, step: number, body: Code): Code {
  const again = increase(counter, int(step)) + get(counter) + end + OP.below + OP.branchIf + leb(0);
  return set(counter, int(0)) + OP.loop + TYPE.none + body + again + OP.end;
}

function list(items: readonly Code[]): Code {
  return leb(items.length) + items.join("");
}

function sized(code: Code): Code {
  return leb(code.length) + code;
}

/** A module that imports `kernel.memory`, and exports each function under its index. */
export function encodeModule(functions: readonly WasmFunction[]): Uint8Array<ArrayBuffer> {
  const section = (id: number, items: readonly Code[]): Code => bytes(id) + sized(list(items));
  const types = functions.map(({ parameters }) =>
    TYPE.function + sized(TYPE.int32.repeat(parameters)) + list([])
  );
  const anySize = bytes(0, 0);
  const bodies = functions.map(({ integers, vectors, code }) => {
    const locals = list([leb(integers) + TYPE.int32, leb(vectors) + TYPE.vector]);
    return sized(locals + code + OP.end);
  });
  const module = [
    HEADER,
    section(SECTION.types, types),
    section(SECTION.imports, [sized("kernel") + sized("memory") + KIND.memory + anySize]),
    section(SECTION.functions, functions.map((_, i) => leb(i))),
    section(SECTION.exports, functions.map((_, i) => sized(String(i)) + KIND.function + leb(i))),
    section(SECTION.code, bodies),
  ];
  return Uint8Array.fromBase64(btoa(module.join("")));
}

export type Exported = (...args: readonly number[]) => void;

/** The functions of a module from `encodeModule`, in order, working on `memory`. */
export function instantiate(code: Uint8Array<ArrayBuffer>, memory: WebAssembly.Memory): Exported[] {
  const module = new WebAssembly.Module(code);
  const { exports } = new WebAssembly.Instance(module, { kernel: { memory } });
  return Object.values(exports) as Exported[];
}
