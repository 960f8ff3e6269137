/** Groups terms into passes over memory, so that most values never leave the registers. */
import { EXPANDED } from "./expansions.ts";
import type { Term } from "./terms.ts";

/** Elementwise terms of one size, or one term of another kind. */
export interface Pass {
  /** Each after its inputs. */
  readonly terms: Term[];
  /** Those that are needed in memory. */
  readonly stored: Set<Term>;
  width?: number;
  /** The join whose halves it makes, if it stores those straight into their places. */
  join?: Term;
  instructions: number;
}

/** The most values that a loop works on at once. */
export const STRIDE = 16;
/** A longer loop would gain nothing, and be slow to compile. */
const MAX_INSTRUCTIONS = 160;
/** About what a logarithm or a sine takes. */
const EXPANSION_INSTRUCTIONS = 25;
/** Look-ups wait for each other, and only in a short loop can the processor run ahead meanwhile. */
const LOOK_UP_INSTRUCTIONS = 70;

function instructionsOf(term: Term): number {
  if (term.kind !== "map") return 1;
  if (term.spreads[0] === "table") return LOOK_UP_INSTRUCTIONS;
  return EXPANDED.has(term.operator.op) ? EXPANSION_INSTRUCTIONS : 1;
}

function fits(term: Term, pass: Pass): boolean {
  const [last] = pass.terms;
  if (term.kind !== "map" || last.kind !== "map") return false;
  const isAlike = term.size === last.size && term.varies === last.varies;
  const widthsAgree = !term.width || !pass.width || term.width === pass.width;
  return isAlike && widthsAgree && pass.instructions + instructionsOf(term) <= MAX_INSTRUCTIONS;
}

/** A table must be whole before it is read, so it is never made in the pass of its reader. */
function isTableOf(reader: Term, term: Term): boolean {
  return reader.kind === "map" && reader.spreads[0] === "table" && reader.inputs[0] === term;
}

/** The terms that `results` need, each with the terms that use it. */
function usersOf(results: readonly Term[]): Map<Term, Term[]> {
  const users = new Map(results.map((term): [Term, Term[]] => [term, []]));
  // The loop also visits the terms that it adds.
  for (const term of users.keys()) {
    for (const input of term.inputs) {
      if (!users.has(input)) users.set(input, []);
      users.get(input)!.push(term);
    }
  }
  return users;
}

/** `pass` with the copy that follows it, if it stores only the copy's halves, and would not overrun them. */
function merged(pass: Pass, copy: Term): Pass | undefined {
  const { inputs } = copy;
  const storesHalves = pass.stored.size === 2 && new Set(inputs).size === 2 &&
    inputs.every((half) => pass.stored.has(half));
  if (copy.kind !== "copy" || !storesHalves) return undefined;
  const [{ length: width }] = copy.pieces;
  if (width % STRIDE !== 0 || width !== (pass.width ?? width)) return undefined;
  return { ...pass, width, join: copy, stored: new Set([copy]) };
}

/** The passes that make `results`, in the order in which they run. */
export function passesFor(results: readonly Term[]): Pass[] {
  const wanted = new Set(results);
  const users = usersOf(results);
  const passOf = new Map<Term, Pass>();
  const passes: Pass[] = [];

  /** The pass of all the term's users, or that of the other half of the one join that uses it. */
  function hostOf(term: Term): Pass | undefined {
    const [user, ...others] = users.get(term)!;
    if (users.get(term)!.some((reader) => isTableOf(reader, term))) return undefined;
    if (!user || others.some((other) => passOf.get(other) !== passOf.get(user))) return undefined;
    return passOf.get(user.kind === "copy" ? user.inputs.at(-1)! : user);
  }

  const lastFirst = [...users.keys()].sort((a, b) => b.id - a.id);
  for (const term of lastFirst) {
    const host = hostOf(term);
    const joins = host !== undefined && fits(term, host);
    const pass: Pass = joins ? host : { terms: [], stored: new Set(), instructions: 0 };
    if (!joins) passes.push(pass);
    pass.terms.unshift(term);
    pass.instructions += instructionsOf(term);
    if (term.kind === "map") pass.width ??= term.width;
    passOf.set(term, pass);
    const isReadLater = users.get(term)!.some((user) => passOf.get(user) !== pass);
    if (wanted.has(term) || isReadLater) pass.stored.add(term);
  }

  const inOrder: Pass[] = [];
  for (const pass of passes.reverse()) {
    const [term] = pass.terms;
    const isSoleUser = term.inputs.every((x) => !wanted.has(x) && users.get(x)!.length === 1);
    const both = isSoleUser && inOrder.length > 0 ? merged(inOrder.at(-1)!, term) : undefined;
    if (both) inOrder.pop();
    inOrder.push(both ?? pass);
  }
  return inOrder;
}
