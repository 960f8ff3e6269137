/**
 * Applies a row's anomalies one after the other. One loop serves them all and holds each kind once,
 * so the graph hardly grows with their number.
 */
import { apply, bounds, full, iota, scan, type Sym } from "../../graph/mod.ts";
import { columnOf, tabulate } from "./tables.ts";
import { altered, type Placed, variantsOf } from "./variants.ts";
import { type Summary, Window } from "./window.ts";

/** Each anomaly's window, as `[anomalies, rows, room, channels]` or 1 on the last axis. */
export interface Changes {
  /** int64: its steps. Those past the end of the row wrap around, so none comes twice. */
  readonly steps: Sym;
  /** bool: the values that belong to the anomaly. */
  readonly inside: Sym;
  readonly before: Sym;
  readonly after: Sym;
}

/** `x` with `values` at `steps` of its second axis. */
export function written(x: Sym, steps: Sym, values: Sym): Sym {
  const shape = x.shape.with(1, steps.shape[1]);
  const operands = [x, steps.broadcastTo(shape), values.cast(x.dtype).broadcastTo(shape)];
  return apply("ScatterElements", operands, x, { axis: 1 });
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
