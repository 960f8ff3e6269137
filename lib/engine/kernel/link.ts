/** Gives passes their memory and their code. */
import { SCRATCH_START, withSlack } from "../../random/bits.ts";
import { itemSize } from "../../tensor/dtype.ts";
import { copyFunction, type Line, type LoopCode, loopFunction, pairFunction } from "./functions.ts";
import { Literals } from "./lanes.ts";
import { type Pass, passesFor, STRIDE } from "./passes.ts";
import type { Kernel, Step } from "./run.ts";
import type { Spread, Term } from "./terms.ts";
import { encodeModule, type WasmFunction } from "../../random/wasm/encode.ts";

/** Room for the literals, of which all operators together have about a hundred. */
const LITERAL_BYTES = 4096;
/** Fewer values than this are not worth the longer code. */
const MANY_VALUES = 2 ** 13;

type Addresses = Map<Term, number>;

/** An address for each stored term. Those that differ between tiles share memory where they can. */
function allocate(passes: readonly Pass[], results: readonly Term[]): [Addresses, end: number] {
  const bytesFor = (term: Term): number => withSlack(term.size * itemSize(term.dtype));
  const readBy = (pass: Pass): Set<Term> => new Set(pass.terms.flatMap((term) => term.inputs));
  const lastReader = new Map<Term, Pass | undefined>();
  for (const pass of passes) for (const term of readBy(pass)) lastReader.set(term, pass);
  for (const term of results) lastReader.delete(term);

  const addresses: Addresses = new Map();
  const free = new Map<number, number[]>();
  let end = SCRATCH_START + LITERAL_BYTES;
  for (const pass of passes) {
    for (const term of pass.stored) {
      const reused = term.varies ? free.get(bytesFor(term))?.pop() : undefined;
      addresses.set(term, reused ?? end);
      if (reused === undefined) end += bytesFor(term);
    }
    for (const term of readBy(pass)) {
      if (!term.varies || !addresses.has(term) || lastReader.get(term) !== pass) continue;
      free.set(bytesFor(term), [...free.get(bytesFor(term)) ?? [], addresses.get(term)!]);
    }
  }
  return [addresses, end];
}

/** The code of a pass of elementwise terms, and the arguments to call it with. */
function loopOf(pass: Pass, addresses: Addresses): { code: LoopCode; args: number[] } {
  const [{ size }] = pass.terms;
  const { width = size, join } = pass;
  const args = [size / width, width];
  const lines: Line[] = [];
  const places = new Map<string, number>();
  const placeOf = (term: Term, spread: Spread): number => {
    const key = `${term.id} ${spread}`;
    if (!places.has(key)) {
      places.set(key, lines.length);
      lines.push({ load: spread, dtype: term.dtype });
      args.push(addresses.get(term)!);
      if (spread === "table") args.push(term.size - 1);
    }
    return places.get(key)!;
  };
  for (const term of pass.terms.filter((term) => term.kind === "map")) {
    const operands = term.inputs.map((input, i) => placeOf(input, term.spreads[i]));
    places.set(`${term.id} none`, lines.length);
    lines.push({ operator: term.operator, operands });
    const half = join?.inputs.indexOf(term) ?? -1;
    if (half < 0 && !pass.stored.has(term)) continue;
    const offset = join ? half * width * itemSize(term.dtype) : 0;
    lines.push({ store: lines.length - 1, dtype: term.dtype });
    args.push(addresses.get(join ?? term)! + offset);
  }
  // float64 takes two vectors a group.
  const isWide = pass.terms.some((term) => term.dtype === "float64");
  const most = Math.ceil(Math.min(isWide ? STRIDE / 2 : STRIDE, width) / 4);
  const groups = size < MANY_VALUES ? 1 : most;
  return { code: { lines, groups, pieces: join ? 2 : 1 }, args };
}

/** The terms that every tile needs, and those of each branch that a tile may skip. */
interface Needs {
  readonly always: readonly Term[];
  readonly branches: readonly (readonly Term[])[];
}

/** For a pass, the branches that need it, or nothing if every tile does. */
function conditions({ always, branches }: Needs): (pass: Pass) => number[] | undefined {
  const everywhere = new Set(always);
  const sets = branches.map((terms) => new Set(terms));
  return ({ terms }) => {
    if (terms.some((term) => everywhere.has(term))) return undefined;
    return [...sets.keys()].filter((i) => terms.some((term) => sets[i].has(term)));
  };
}

/** The kernel that makes `results`, and the address of each. */
export function link(
  results: readonly Term[],
  needs: Needs,
): { kernel: Kernel; addresses: Addresses } {
  const passes = passesFor(results);
  const [addresses, end] = allocate(passes, results);
  const literals = new Literals(SCRATCH_START);
  const functions: WasmFunction[] = [];
  const indices = new Map<string, number>();
  const indexOf = (key: string, write: () => WasmFunction): number => {
    if (!indices.has(key)) {
      indices.set(key, functions.length);
      functions.push(write());
    }
    return indices.get(key)!;
  };

  function stepOf(pass: Pass): Step {
    const [term] = pass.terms;
    const at = addresses.get(term)!;
    if (term.kind === "bits") return { at, bits: term.request, wanted: term.wanted };
    if (term.kind === "constant") return { at, bytes: term.bytes };
    if (term.kind === "iota") return { at, iota: term.size };
    if (term.kind === "first_row") return { at, firstRow: true };
    if (term.kind === "map") {
      const { code, args } = loopOf(pass, addresses);
      return { call: indexOf(JSON.stringify(code), () => loopFunction(code, literals)), args };
    }
    const { rows, pieces, inputs } = term;
    const bytes = itemSize(term.dtype);
    if (bytes === 4 && inputs.length === 2 && term.size === 2 * rows) {
      const sources = inputs.map((input) => addresses.get(input)!);
      return { call: indexOf("pair", pairFunction), args: [rows * bytes, at, ...sources] };
    }
    const parts = pieces.flatMap(({ start, length }, i) => [
      addresses.get(inputs[i])! + start * bytes,
      inputs[i].size / rows * bytes,
      length * bytes,
    ]);
    const call = indexOf(`copy ${pieces.length}`, () => copyFunction(pieces.length));
    return { call, args: [rows, at, ...parts] };
  }

  const when = conditions(needs);
  const varies = (pass: Pass): boolean => pass.terms[0].varies;
  const fixed = passes.filter((pass) => !varies(pass)).map(stepOf);
  const steps = passes.filter(varies).map((pass) => ({ ...stepOf(pass), when: when(pass) }));
  const setup = [{ at: literals.start, bytes: new Uint8Array(literals.bytes) }, ...fixed];
  return { kernel: { code: encodeModule(functions), setup, steps, end }, addresses };
}
