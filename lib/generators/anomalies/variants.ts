/** Sorts a row's anomalies into the few sets that can each share one graph. */
import { concat, type Sym } from "../../graph/mod.ts";
import type { Group } from "./entries.ts";
import { type Inputs, Reader } from "./inputs.ts";
import { type AnomalyKind, KINDS } from "./kinds.ts";
import { columnsOf, drawn, rampsOf, tabulate } from "./tables.ts";
import { channelOf, type Wishes } from "./wishes.ts";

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
export interface Variant {
  readonly kind: AnomalyKind;
  /** Their columns among all the anomalies of a row. */
  readonly columns: readonly number[];
  /** The inputs, with a column for each of these anomalies. */
  readonly tables: readonly (readonly [string, Sym])[];
  /** `[1, n]`: the steps over which each fades in. */
  readonly ramps: Sym;
  /** The steps of their window. */
  readonly room: number;
  /** Whether each changes only one channel. */
  readonly namesChannel: boolean;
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

function namesChannel({ entry }: Member): boolean {
  return channelOf(entry) != null;
}

/** Each variant's window holds its longest anomaly, unless all have one of `sharedRoom` steps. */
export function variantsOf(
  { groups, rooms, start }: Placed,
  series: Sym,
  sharedRoom?: number,
): Variant[] {
  const all = groups.map((group, i) => {
    return { ...group, room: rooms[i], inputs: inputsOf(group, rooms[i], start, series) };
  });
  all.sort((a, b) => a.room - b.room);
  const alike = Map.groupBy(
    all,
    (x) => `${x.entry.kind} ${namesChannel(x)} ${Object.keys(x.inputs)}`,
  );
  return [...alike.values()].map((members) => {
    const [first] = members;
    const kind = KINDS[first.entry.kind];
    const room = sharedRoom ?? members.at(-1)!.room;
    const tables = Object.keys(first.inputs).map((name): [string, Sym] => {
      return [name, tabulate(members, (_, i) => widened(members[i].inputs[name]!, room))];
    });
    if (kind.draw) tables.push(["noise", noiseOf(kind, members, room, series.shape[2])]);
    const ramps = rampsOf(members, series.dtype);
    return {
      kind,
      columns: columnsOf(members),
      tables,
      ramps,
      room,
      namesChannel: namesChannel(first),
    };
  });
}
