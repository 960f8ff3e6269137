/** Sorts a row's anomalies into the few sets that can each share one graph. */
import { concat, loop, type Sym } from "../../graph/mod.ts";
import type { Group } from "./entries.ts";
import { type Inputs, Reader } from "./inputs.ts";
import { type AnomalyKind, KINDS } from "./kinds.ts";
import { columnOf, columnsOf, drawn, listed, tabulate } from "./tables.ts";
import type { Window } from "./window.ts";
import type { Wishes } from "./wishes.ts";

/** A row's anomalies, once they have their places. */
export interface Placed {
  readonly groups: readonly Group[];
  /** The greatest length that each group can have. */
  readonly rooms: readonly number[];
  readonly wishes: Wishes;
  /** int64 `[rows, anomalies]`. */
  readonly start: Sym;
}

/** The anomalies that have one kind and the same inputs, and so share their graph. */
interface Variant {
  readonly kind: AnomalyKind;
  /** The inputs, with a column for each of these anomalies. */
  readonly tables: readonly (readonly [string, Sym])[];
  /** int64 `[1, anomalies]`: each anomaly's column in `tables`, or -1. */
  readonly slots: Sym;
}

interface Member extends Group {
  readonly room: number;
  readonly inputs: Inputs;
}

function inputsOf(group: Group, room: number, start: Sym, series: Sym): Inputs {
  const { at, entry, index, column, size } = group;
  const landing = (steps: Sym): Sym =>
    steps.add(start.slice(1, column, column + size).reshape([-1, 1]));
  const window = at.with({ shape: [room] }).landingOn(landing);
  const reader = new Reader(window, ["anomalies", index], series.shape[2], series.dtype);
  const inputs = Object.entries(KINDS[entry.kind].read(entry, reader));
  return Object.fromEntries(inputs.filter(([, x]) => x !== undefined));
}

/** `x` with `room` steps, unless one value serves them all. */
function widened(x: Sym, room: number): Sym {
  return x.shape[1] === 1 ? x : x.cycle(1, room);
}

/** The draws of `members`, which are in the order of their rooms, as each draws for its own. */
function noiseOf(kind: AnomalyKind, members: Member[], room: number, channels: number): Sym {
  const parts = [...Map.groupBy(members, (member) => member.room)].map(([steps, alike]) =>
    drawn(
      alike,
      ({ at, index }) => at.random.split(`anomalies.${index}`),
      (stream) => kind.draw!(stream, steps, channels),
    )
  );
  const isPerStep = parts.some((x) => x.shape[2] > 1);
  return concat(parts.map((x) => isPerStep ? x.cycle(2, room) : x), 1);
}

/** `room` is that of the window which all anomalies share. */
export function variantsOf({ groups, rooms, start }: Placed, series: Sym, room: number): Variant[] {
  const all = groups.map((group, i) => {
    return { ...group, room: rooms[i], inputs: inputsOf(group, rooms[i], start, series) };
  });
  all.sort((a, b) => a.room - b.room);
  const alike = Map.groupBy(all, ({ entry, inputs }) => `${entry.kind} ${Object.keys(inputs)}`);
  return [...alike.values()].map((members) => {
    const [{ entry, inputs }] = members;
    const kind = KINDS[entry.kind];
    const tables = Object.keys(inputs).map((name): [string, Sym] => {
      return [name, tabulate(members, (_, i) => widened(members[i].inputs[name]!, room))];
    });
    if (kind.draw) tables.push(["noise", noiseOf(kind, members, room, series.shape[2])]);
    const slots = Array<number>(start.shape[1]).fill(-1);
    for (const [slot, column] of columnsOf(members).entries()) slots[column] = slot;
    return { kind, tables, slots: listed(slots) };
  });
}

/** The new values of the window of the anomaly in `column`. */
export function altered(
  variants: readonly Variant[],
  column: Sym,
  open: (column: Sym) => Window,
): Sym {
  const alter = ({ kind, tables, slots }: Variant, own: Sym): Sym => {
    const slot = columnOf(slots, own);
    const inputs = tables.map(([name, table]) => [name, columnOf(table, slot)]);
    return kind.alter(Object.fromEntries(inputs), open(own));
  };
  if (variants.length === 1) return alter(variants[0], column);
  let { values } = open(column);
  for (const variant of variants) {
    const passes = columnOf(variant.slots, column).ge(0).reshape([]);
    // The only pass is number 0. Adding it keeps the work inside the loop, which others skip.
    [values] = loop(passes, [values], (_, pass) => ({ state: [alter(variant, column.add(pass))] }));
  }
  return values;
}
