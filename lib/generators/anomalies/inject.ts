/**
 * Applies a row's anomalies one after the other. One loop serves them all and holds each kind once,
 * so the graph hardly grows with their number.
 */
import { iota, loop, scan, type Sym } from "../../graph/mod.ts";
import { asLines, type Places, placesOf, read, written } from "./places.ts";
import { columnOf, listed, rampsOf } from "./tables.ts";
import { type Placed, type Variant, variantsOf } from "./variants.ts";
import { type Summary, Window } from "./window.ts";

/** Each anomaly's window, as `[anomalies, rows, room, channels]` or 1 on the last axis. */
export interface Changes {
  /** Its places. Those past the end of the row wrap around, so none comes twice. */
  readonly places: Places;
  /** bool: the values that belong to the anomaly. */
  readonly inside: Sym;
  readonly before: Sym;
  readonly after: Sym;
}

/** int64 `[1, anomalies]`: each anomaly's column in the variant's tables, or -1. */
function slotsOf({ columns }: Variant, anomalies: number): Sym {
  const slots = Array<number>(anomalies).fill(-1);
  for (const [slot, column] of columns.entries()) slots[column] = slot;
  return listed(slots);
}

/** The new values of the window of the anomaly in `column`. */
function altered(variants: readonly Variant[], column: Sym, open: (column: Sym) => Window): Sym {
  const anomalies = variants.flatMap(({ columns }) => columns).length;
  let { values } = open(column);
  for (const variant of variants) {
    const slots = slotsOf(variant, anomalies);
    const alter = (own: Sym): Sym => {
      const slot = columnOf(slots, own);
      const inputs = variant.tables.map(([name, table]) => [name, columnOf(table, slot)]);
      return variant.kind.alter(Object.fromEntries(inputs), open(own));
    };
    if (variants.length === 1) return alter(column);
    const passes = columnOf(slots, column).ge(0).reshape([]);
    // The only pass is number 0. Adding it keeps the work inside the loop, which others skip.
    [values] = loop(passes, [values], (_, pass) => ({ state: [alter(column.add(pass))] }));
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
  const ramps = rampsOf(groups, clean.dtype);
  const turns = [iota(start.shape[1])];
  const { state, outputs } = scan([asLines(clean)], turns, ([lines], [column]) => {
    const series = lines.reshape(clean.shape);
    const of = (table: Sym, own: Sym = column): Sym => columnOf(table, own).toRank(3);
    const offsets = iota(room, 1, 3);
    const places = placesOf(offsets.add(of(start)).fmod(length), clean.shape);
    const before = read(series, places);
    const open = (own: Sym): Window =>
      new Window(series, before, summary, of(start, own), of(wishes.length, own));
    const changed = open(column).ramped(altered(variants, column, open), of(ramps));
    const channel = of(wishes.channel);
    const during = offsets.lt(of(wishes.length)).and(of(wishes.present));
    const inside = during.and(channel.lt(0).or(iota(channels, 2).eq(channel)));
    // Picking values, where blending would round them, leaves every other bit as it was.
    const after = inside.where(changed, before);
    const outputs = [places.steps, places.values, inside, before, after];
    return { state: [written(lines, places, after)], outputs };
  });
  const [steps, values, inside, before, after] = outputs;
  const changes = { places: { steps, values }, inside, before, after };
  return { series: state[0].reshape(clean.shape), changes };
}
