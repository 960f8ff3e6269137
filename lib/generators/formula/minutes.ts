/** The wall clock of a frame's steps, also where a file has a time of its own for each. */
import { constant, lift, type Sym } from "../../graph/mod.ts";
import { floorDivide } from "../../ops/arithmetic.ts";
import { fromValues } from "../../tensor/tensor.ts";
import { readCalendar } from "../calendar.ts";
import type { Frame } from "../frame.ts";

const MICROS_A_MINUTE = 60_000_000;
/** No zone changed its offset before the first, and changes are listed up to the last. */
const FIRST_YEAR = 1800;
const LAST_YEAR = 2200;

/** The zone as it is from each of its changes on. The first stands for all earlier times. */
function changesOf(zone: string): Temporal.ZonedDateTime[] {
  const changes: Temporal.ZonedDateTime[] = [];
  let change: Temporal.ZonedDateTime | null = Temporal.Instant
    .fromEpochMilliseconds(Date.UTC(FIRST_YEAR)).toZonedDateTimeISO(zone);
  while (change && change.year <= LAST_YEAR) {
    changes.push(change);
    change = change.getTimeZoneTransition("next");
  }
  return changes;
}

/** The microseconds by which the clocks of `zone` are ahead at `times`, by a binary search. */
function offsetsAt(times: Sym, zone: string, at: Frame): Sym {
  const changes = changesOf(zone);
  const last = changes.length - 1;
  const column = (values: number[]): Sym => constant(fromValues(values.map(BigInt), "int64"));
  const starts = column(changes.map((change) => change.epochMilliseconds * 1000));
  const offsets = column(changes.map((change) => change.offsetNanoseconds / 1000));
  if (changes[last].year === LAST_YEAR) {
    const end = BigInt(Date.UTC(LAST_YEAR + 1)) * 1000n;
    at.require(times.lt(end), [], `cannot read a loaded time in ${zone} past ${LAST_YEAR}`);
  }
  let place = lift(0, "int64");
  for (let stride = 2 ** Math.floor(Math.log2(last)); stride >= 1; stride /= 2) {
    const later = place.add(stride).minimum(last);
    place = times.ge(starts.take(later, 0)).where(later, place);
  }
  return offsets.take(place, 0);
}

/** int64 `[rows, steps]` or `[1, steps]`: the minutes since 1970 on the wall clock. */
export function readMinutes(at: Frame): Sym {
  const { calendar } = at.trace;
  if (calendar.kind !== "micros") {
    const seconds = readCalendar(at, (wall) => Number(wall / 1000n) / 1000);
    return seconds.div(60).floor().cast("int64");
  }
  // No table could hold every time that the file may have.
  const times = at.places();
  const wall = calendar.zone ? times.add(offsetsAt(times, calendar.zone, at)) : times;
  return floorDivide(wall, MICROS_A_MINUTE);
}
