/**
 * Applies anomalies that cannot affect each other. All those of a variant are made at once, each in
 * a window of its own, which has only the channel that it changes.
 */
import { apply, concat, full, iota, type Sym } from "../../graph/mod.ts";
import { sizeOf } from "../../tensor/tensor.ts";
import type { Frame } from "../frame.ts";
import type { Group } from "./entries.ts";
import { KINDS } from "./kinds.ts";
import { type Faulted, tallyUnshown, visibility } from "./labels.ts";
import type { Observed } from "./observed.ts";
import { columnsOf, listed } from "./tables.ts";
import { type Placed, type Variant, variantsOf } from "./variants.ts";
import { mapSummary, Window } from "./window.ts";
import { isRandom } from "./wishes.ts";

/** Only given positions can overlap, and only some kinds read what lies outside their window. */
export function areApart(groups: readonly Group[]): boolean {
  const given = columnsOf(groups.filter(({ entry }) => !isRandom(entry)));
  return given.length <= 1 && !groups.some(({ entry }) => KINDS[entry.kind].looksAround?.(entry));
}

/** What the anomalies of a variant write. */
interface Writes {
  /** Flat places in the series. A value that is not labelled has the place after the last. */
  readonly places: Sym;
  readonly values: Sym;
  readonly codes: Sym;
  /** bool `[rows, anomalies]`: those that a row has, but does not show. */
  readonly unshown: Sym;
}

/** One `channel` (`[n, 1, 1]`) of each row of `x`, which is `[n, steps, channels]`. */
function inChannel(x: Sym, channel: Sym): Sym {
  const [n, steps, channels] = x.shape;
  if (channels === 1) return x;
  const firsts = iota(n * steps).mul(channels).reshape([n, steps, 1]);
  return x.reshape([-1]).take(firsts.add(channel), 0);
}

function writesOf(
  at: Frame,
  clean: Sym,
  observed: Observed,
  placed: Placed,
  variant: Variant,
): Writes {
  const { kind, tables, columns, room, namesChannel } = variant;
  const { wishes } = placed;
  const [rows, steps, channels] = clean.shape;
  const size = sizeOf(clean.shape);
  // From here on, the first axis has each anomaly of each row.
  const byAnomaly = (x: Sym): Sym => {
    const rest = x.toRank(4).shape.slice(2);
    return x.toRank(4).broadcastTo([rows, columns.length, ...rest]).reshape([-1, ...rest]);
  };
  const own = (table: Sym): Sym => byAnomaly(table.takeAlong(listed(columns), 1));
  const channel = namesChannel ? own(wishes.channel).clamp(0, channels - 1) : iota(channels, 2);
  const narrowed = (x: Sym): Sym => namesChannel ? inChannel(byAnomaly(x), channel) : byAnomaly(x);

  const start = own(placed.start);
  const offsets = iota(room, 1, 3);
  const first = byAnomaly(iota(rows).mul(steps)).add(start).mul(channels);
  const places = offsets.mul(channels).add(channel).add(first).minimum(size - 1);
  const here = (x: Sym): Sym => x.reshape([-1]).take(places, 0);

  const before = here(clean);
  const length = own(wishes.length);
  const summary = mapSummary(observed.summary, (x) => narrowed(x.unsqueeze(1)));
  const window = new Window(before, before, summary, full([1, 1, 1], 0n), length);
  const inputs = Object.fromEntries(tables.map(([name, table]) => [name, narrowed(table)]));
  const after = window.ramped(kind.alter(inputs, window), byAnomaly(variant.ramps));

  const present = own(wishes.present);
  const real = at.length ? length.minimum(byAnomaly(at.length).sub(start)) : length;
  const inside = offsets.lt(real.mul(present)).broadcastTo(places.shape);
  const { labelled, shows } = visibility(inside, here(observed.flags), after.ne(before));
  return {
    places: labelled.where(places, size).reshape([-1]),
    values: after.broadcastTo(places.shape).reshape([-1]),
    codes: full([sizeOf(places.shape)], kind.code, "uint8"),
    unshown: present.and(shows.not()).reshape([rows, columns.length]),
  };
}

/** `clean` (`[rows, steps, channels]`, with no mask) with anomalies that `areApart`. */
export function injectApart(at: Frame, clean: Sym, observed: Observed, placed: Placed): Faulted {
  const writes = variantsOf(placed, clean).map((x) => writesOf(at, clean, observed, placed, x));
  tallyUnshown(at, concat(writes.map((x) => x.unshown), 1));
  const size = sizeOf(clean.shape);
  const places = concat(writes.map((x) => x.places), 0);
  const written = (room: Sym, values: Sym[]): Sym =>
    apply("ScatterElements", [room, places, concat(values, 0)], room, { axis: 0 })
      .slice(0, 0, size).reshape(clean.shape);
  const withSpare = concat([clean.reshape([-1]), full([1], 0, clean.dtype)], 0);
  return {
    series: written(withSpare, writes.map((x) => x.values)),
    kinds: written(full([size + 1], 0, "uint8"), writes.map((x) => x.codes)),
  };
}
