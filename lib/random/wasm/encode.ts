/** As much of WebAssembly's binary format as kernels need. Code is a list of bytes. */
import { V128 } from "./opcodes.ts";

export type Code = readonly number[];

/** A function of int32 parameters that gives nothing. Its other locals follow them, integers first. */
export interface WasmFunction {
  readonly parameters: number;
  readonly integers: number;
  readonly vectors: number;
  readonly code: Code;
}

const I32 = 0x7f;
const VECTOR = 0x7b;
const END = 0x0b;
const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const SECTION = { types: 1, imports: 2, functions: 3, exports: 7, code: 10 };

/** LEB128, for a number that is not negative. With `limit` 64 it is the signed form. */
function leb(n: number, limit = 128): number[] {
  return n < limit ? [n] : [n % 128 + 128, ...leb(n >>> 7, limit)];
}

/** Instructions, joined. */
export function join(...parts: readonly Code[]): Code {
  return ([] as number[]).concat(...parts);
}

export const get = (local: number): Code => [0x20, ...leb(local)];
export const set = (local: number, value: Code): Code => join(value, [0x21], leb(local));
export const int = (n: number): Code => [0x41, ...leb(n, 64)];
export const add = (a: Code, b: Code): Code => join(a, b, [0x6a]);
export const times = (a: Code, b: Code): Code => join(a, b, [0x6c]);
export const below = (a: Code, b: Code): Code => join(a, b, [0x49]);
export const increase = (local: number, by: Code): Code => set(local, add(get(local), by));

/** A vector instruction on `operands`. */
export function simd(opcode: number, ...operands: readonly Code[]): Code {
  return join(...operands, [0xfd], leb(opcode));
}

/** A vector load or store, `offset` bytes past the address that is its first operand. */
export function access(opcode: number, offset: number, ...operands: readonly Code[]): Code {
  return join(simd(opcode, ...operands), [0], leb(offset));
}

/** The 32-bit `words` of two vectors, counted through both. */
export function shuffle(a: Code, b: Code, words: readonly number[]): Code {
  const bytes = words.flatMap((word) => [0, 1, 2, 3].map((byte) => 4 * word + byte));
  return join(simd(V128.shuffle, a, b), bytes);
}

/** Runs `yes` if `test` is not 0, and else `no`. */
export function either(test: Code, yes: Code, no: Code): Code {
  return join(test, [0x04, 0x40], yes, [0x05], no, [END]);
}

/** Runs `body` with `counter` at 0, `step`, and so on while that is below `end`, and at least once. */
export function repeat(counter: number, end: Code, step: number, body: Code): Code {
  const again = join(increase(counter, int(step)), below(get(counter), end), [0x0d, 0]);
  return join(set(counter, int(0)), [0x03, 0x40], body, again, [END]);
}

function list(items: readonly Code[]): Code {
  return join(leb(items.length), ...items);
}

function sized(bytes: Code): Code {
  return join(leb(bytes.length), bytes);
}

function name(text: string): Code {
  return sized([...new TextEncoder().encode(text)]);
}

/** A module that imports `kernel.memory`, and exports each function under its index. */
export function encodeModule(functions: readonly WasmFunction[]): Uint8Array<ArrayBuffer> {
  const section = (id: number, items: readonly Code[]): Code => join([id], sized(list(items)));
  const types = functions.map(({ parameters }) =>
    join([0x60], sized(Array(parameters).fill(I32)), [0])
  );
  const bodies = functions.map(({ integers, vectors, code }) => {
    const locals = list([[...leb(integers), I32], [...leb(vectors), VECTOR]]);
    return sized(join(locals, code, [END]));
  });
  return new Uint8Array(join(
    HEADER,
    section(SECTION.types, types),
    section(SECTION.imports, [join(name("kernel"), name("memory"), [2, 0, 0])]),
    section(SECTION.functions, functions.map((_, i) => leb(i))),
    section(SECTION.exports, functions.map((_, i) => join(name(String(i)), [0], leb(i)))),
    section(SECTION.code, bodies),
  ));
}

export type Exported = (...args: readonly number[]) => void;

/** The functions of a module from `encodeModule`, in order, working on `memory`. */
export function instantiate(code: Uint8Array<ArrayBuffer>, memory: WebAssembly.Memory): Exported[] {
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(code), {
    kernel: { memory },
  });
  return Object.values(exports) as Exported[];
}
