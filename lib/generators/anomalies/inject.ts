/**
 * Applies a row's anomalies one after the other. One loop serves them all and holds each kind once,
 * so the graph hardly grows with their number.
 */
import { apply, bounds, full, iota, loop, scan, type Sym } from "../../graph/mod.ts";
import { columnOf, columnsOf, type Group, listed, tabulate } from "./entries.ts";
import { type Inputs, Reader } from "./inputs.ts";
import { type AnomalyKind, KINDS } from "./kinds.ts";
import { type Summary, Window } from "./window.ts";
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

/** Each anomaly's window, as `[anomalies, rows, room, channels]` or 1 on the last axis. */
export interface Changes {
  /** int64: its steps. Those past the end of the row wrap around, so none comes twice. */
  readonly steps: Sym;
  /** bool: the values that belong to the anomaly. */
  readonly inside: Sym;
  readonly before: Sym;
  readonly after: Sym;
}

/** The anomalies that have one kind and the same inputs, and so share their graph. */
interface Variant {
  readonly kind: AnomalyKind;
  /** The inputs, with a column for each of these anomalies. */
  readonly tables: readonly (readonly [string, Sym])[];
  /** int64 `[1, anomalies]`: each anomaly's column in `tables`, or -1. */
  readonly slots: Sym;
}

/** `x` with `values` at `steps` of its second axis. */
export function written(x: Sym, steps: Sym, values: Sym): Sym {
  const shape = x.shape.with(1, steps.shape[1]);
  const operands = [x, steps.broadcastTo(shape), values.cast(x.dtype).broadcastTo(shape)];
  return apply("ScatterElements", operands, x, { axis: 1 });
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

function variantsOf({ groups, rooms, start }: Placed, series: Sym, room: number): Variant[] {
  const read = groups.map((group, i) => {
    return { ...group, inputs: inputsOf(group, rooms[i], start, series) };
  });
  const alike = Map.groupBy(read, ({ entry, inputs }) => `${entry.kind} ${Object.keys(inputs)}`);
  const widened = (x: Sym): Sym => x.shape[1] === 1 ? x : x.cycle(1, room);
  return [...alike.values()].map((members) => {
    const [{ entry, inputs }] = members;
    const tables = Object.keys(inputs).map((name) => {
      return [name, tabulate(members, (_, i) => widened(members[i].inputs[name]!))] as const;
    });
    const slots = Array<number>(start.shape[1]).fill(-1);
    for (const [slot, column] of columnsOf(members).entries()) slots[column] = slot;
    return { kind: KINDS[entry.kind], tables, slots: listed(slots) };
  });
}

/** The new values of the window of the anomaly in `column`. */
function altered(variants: readonly Variant[], column: Sym, open: (column: Sym) => Window): Sym {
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

/** `clean` (`[rows, steps, channels]`, with no mask) with its anomalies, and what each did. */
export function inject(
  clean: Sym,
  summary: Summary,
  placed: Placed,
): { series: Sym; changes: Changes } {
  const { groups, rooms, wishes, start } = placed;
  const [, length, channels] = clean.shape;
  const room = Math.max(...rooms);
  const variants = variantsOf(placed, clean, room);
  const ramps = tabulate(groups, ({ entry }) => full([1], entry.ramp, clean.dtype));
  const { state, outputs } = scan([clean], [iota(start.shape[1])], ([series], [column]) => {
    const of = (table: Sym, own: Sym = column): Sym => columnOf(table, own).toRank(3);
    const offsets = iota(room, 1, 3);
    const steps = offsets.add(of(start)).fmod(length);
    const before = series.takeAlong(steps, 1);
    const open = (own: Sym): Window =>
      new Window(series, before, summary, of(start, own), of(wishes.length, own));
    let changed = altered(variants, column, open);
    if (bounds(ramps)[1] > 0) {
      const weight = open(column).fadeIn(of(ramps));
      changed = weight.lt(1).where(changed.sub(before).mul(weight).add(before), changed);
    }
    const channel = of(wishes.channel);
    const during = offsets.lt(of(wishes.length)).and(of(wishes.present));
    const inside = during.and(channel.lt(0).or(iota(channels, 2).eq(channel)));
    // Picking values, where blending would round them, leaves every other bit as it was.
    const after = inside.where(changed, before);
    return { state: [written(series, steps, after)], outputs: [steps, inside, before, after] };
  });
  const [steps, inside, before, after] = outputs;
  return { series: state[0], changes: { steps, inside, before, after } };
}
