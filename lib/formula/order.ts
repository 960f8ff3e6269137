/** The order in which fields that use one another are worked out. */
import { type Expression, partsOf } from "../config/grammar/expression.ts";
import { InputError } from "../errors.ts";

/** A name in a formula. */
export interface Use {
  readonly name: string;
  /** Absent where the name lies inside a nested target. */
  readonly offset?: number;
  /** Whether only its past is read, through `lag`. */
  readonly lagged: boolean;
}

export function usesOf(expression: Expression, lagged = false): Use[] {
  const { kind, offset } = expression;
  if (kind === "name") return [{ name: expression.name, offset, lagged }];
  const isLag = kind === "call" && expression.name === "lag";
  const args = isLag ? expression.args : [];
  const past = args.find(({ name }, i) => name ? name === "x" : i === 0)?.value;
  return partsOf(expression).flatMap((part) => usesOf(part, lagged || part === past));
}

/** For each field, its uses of fields. */
export type Uses = ReadonlyMap<string, readonly Use[]>;

function cycleError(cycle: readonly string[], { offset }: Use): InputError {
  const [first] = cycle;
  return new InputError(`is part of a cycle: ${[...cycle, first].join(" -> ")}`, {
    key: [first],
    offset,
    hint: `a field can use only its own past, as in lag(${first}, 1, 0)`,
  });
}

/** The fields, each after those whose present it uses. */
function byPresent(uses: Uses): string[] {
  const done = new Set<string>();
  const path = new Map<string, Use>();
  const visit = (name: string): void => {
    if (done.has(name)) return;
    const open = path.get(name);
    if (open) {
      const names = [...path.keys()];
      throw cycleError(names.slice(names.indexOf(name)), open);
    }
    for (const use of uses.get(name)!.filter(({ lagged }) => !lagged)) {
      path.set(name, use);
      visit(use.name);
    }
    path.delete(name);
    done.add(name);
  };
  for (const name of uses.keys()) visit(name);
  return [...done];
}

/**
 * The fields in groups, each after those that it uses. The fields of one group use each other's
 * past, and are in the order of one step. The groups are Tarjan's strongly connected components.
 */
export function groupsOf(uses: Uses): string[][] {
  const order = byPresent(uses);
  const groups: string[][] = [];
  const stack: string[] = [];
  /** The lowest place on the stack that a field reaches. Infinite once it has a group. */
  const reach = new Map<string, number>();
  const visit = (name: string): number => {
    if (reach.has(name)) return reach.get(name)!;
    const place = stack.length;
    stack.push(name);
    reach.set(name, place);
    const lowest = Math.min(place, ...uses.get(name)!.map((use) => visit(use.name)));
    reach.set(name, lowest);
    if (lowest < place) return lowest;
    const members = new Set(stack.splice(place));
    for (const member of members) reach.set(member, Infinity);
    groups.push(order.filter((field) => members.has(field)));
    return Infinity;
  };
  for (const name of order) visit(name);
  return groups;
}
