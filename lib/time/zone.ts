/** Time zones. `Temporal` is slow, so it is asked only where a zone's clocks change. */
import { END_OF_TIME, MICROS_A_DAY } from "./days.ts";

/** The times from `from` up to `to`, through which a zone keeps one offset. */
interface Stretch {
  readonly from: bigint;
  readonly to: bigint;
  readonly offset: bigint;
}

/** Changes are looked up for 2^45 microseconds at a time, which is a little over a year. */
const BLOCK_BITS = 45n;

export class Zone {
  /** As the time zone database spells it. */
  readonly name: string;
  readonly #blocks = new Map<bigint, Stretch[]>();
  #latest: Stretch = { from: 0n, to: 0n, offset: 0n };

  /** Throws a `RangeError` if there is no such zone. */
  constructor(name: string) {
    this.name = new Temporal.ZonedDateTime(0n, name).timeZoneId;
  }

  /** The microseconds by which its clocks are ahead of UTC at `time`. */
  offset(time: bigint): bigint {
    if (time >= this.#latest.from && time < this.#latest.to) return this.#latest.offset;
    if (time > END_OF_TIME) return this.offset(END_OF_TIME);
    if (time < -END_OF_TIME) return this.offset(-END_OF_TIME);
    const block = time >> BLOCK_BITS;
    if (!this.#blocks.has(block)) this.#blocks.set(block, this.#stretchesIn(block));
    this.#latest = this.#blocks.get(block)!.find(({ to }) => time < to)!;
    return this.#latest.offset;
  }

  /** The times at which its clocks show `wall`: none if they skip it, and two if they repeat it. */
  timesShowing(wall: bigint): bigint[] {
    const before = this.offset(wall - MICROS_A_DAY);
    const after = this.offset(wall + MICROS_A_DAY);
    if (before === after) return [wall - before];
    return [wall - before, wall - after].filter((time) => time + this.offset(time) === wall);
  }

  /** The first time at which its clocks show `wall`, or would have, had they not been put forward. */
  timeOf(wall: bigint): bigint {
    return this.timesShowing(wall)[0] ?? wall - this.offset(wall - MICROS_A_DAY);
  }

  #stretchesIn(block: bigint): Stretch[] {
    const end = (block + 1n) << BLOCK_BITS;
    const stretches: Stretch[] = [];
    let from = block << BLOCK_BITS;
    while (from < end) {
      const moment = new Temporal.ZonedDateTime(from * 1000n, this.name);
      const change = moment.getTimeZoneTransition("next");
      const to = change ? change.epochNanoseconds / 1000n : end;
      stretches.push({ from, to, offset: BigInt(moment.offsetNanoseconds / 1000) });
      from = to;
    }
    return stretches;
  }
}
