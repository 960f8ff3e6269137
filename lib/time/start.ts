/** The run key `start`: a date, perhaps with a time of day, an offset from UTC and a time zone. */
import { didYouMean, InputError } from "../errors.ts";
import { dayOf, MICROS_A_DAY, MS_A_DAY, toDate } from "./days.ts";
import { Zone } from "./zone.ts";

export interface Start {
  /** What the local clock shows. */
  readonly wall: bigint;
  /** The microseconds by which that is ahead of UTC, where an offset or a zone says so. */
  readonly offset?: bigint;
  readonly zone?: Zone;
}

const MICROS_A_MINUTE = 60_000_000n;

/** A date, of which only the year is needed, then perhaps a time of day and an offset from UTC. */
const START =
  /^(\d{4})(?:-(\d\d?)(?:-(\d\d?)(?:[T ](\d\d?)(?::(\d\d)(?::(\d\d)(?:\.(\d{1,6})0*)?)?)? ?(Z|UTC|([+-])(\d\d):?(\d\d)?)?)?)?)?$/;

function refuse(reason: string, hint?: string): never {
  throw new InputError(reason, { key: ["start"], hint });
}

/** What comes before a `[Zone]` at the end, and that zone's name. */
export function splitZone(start: string): [rest: string, zone?: string] {
  const [, rest, zone] = /^(.*?) ?(?:\[([^[\]]*)\])?$/s.exec(start.trim())!;
  return [rest, zone];
}

function zoneNamed(name: string): Zone {
  try {
    return new Zone(name);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    const known = Intl.supportedValuesOf("timeZone");
    const city = `/${name.split("/").at(-1)!.replaceAll(" ", "_")}`.toLowerCase();
    const ofCity = known.find((zone) => zone.toLowerCase().endsWith(city));
    const guess = ofCity ? `did you mean ${ofCity}?` : didYouMean(name, known);
    refuse(`"${name}" is not a time zone`, guess ?? "name one such as Europe/Paris or UTC");
  }
}

/** Such as `+01:00`. The seconds of a zone's old mean time are left off. */
export function spellOffset(offset: bigint): string {
  const size = offset < 0n ? -offset : offset;
  return (offset < 0n ? "-" : "+") + toDate(size).toISOString().slice(11, 16);
}

/** The `start` that stands for `time`, which is in UTC if there is a `zone`. */
export function spellStart(time: bigint, zone?: Zone): string {
  const offset = zone?.offset(time) ?? 0n;
  const micros = (time % 1_000_000n + 1_000_000n) % 1_000_000n;
  const fraction = micros ? `.${String(micros).padStart(6, "0")}` : "";
  const clock = toDate(time + offset).toISOString().slice(0, 19) + fraction;
  return zone ? `${clock}${spellOffset(offset)}[${zone.name}]` : clock;
}

/** The offset of `zone` when its clocks show `wall`. `given` is the one that was written. */
function offsetIn(zone: Zone, wall: bigint, given?: bigint): bigint {
  const times = zone.timesShowing(wall);
  const offsets = times.map((time) => wall - time);
  const shown = spellStart(wall);
  const choices = times.map((time) => spellStart(time, zone)).join(" or ");
  if (times.length === 0) {
    const later = spellStart(zone.timeOf(wall), zone);
    refuse(`the clocks of ${zone.name} skip ${shown}`, `choose another time, such as ${later}`);
  }
  if (given === undefined) {
    if (times.length === 1) return offsets[0];
    refuse(`the clocks of ${zone.name} show ${shown} twice`, `write ${choices}`);
  }
  return offsets.find((offset) => spellOffset(offset) === spellOffset(given)) ??
    refuse(`${zone.name} is not at ${spellOffset(given)} on ${shown}`, `write ${choices}`);
}

export function parseStart(start: string): Start {
  const [written, zoneName] = splitZone(start);
  const dashed = written.replace(/^(\d{4})\/?(\d\d)\/?(\d\d)\b/, "$1-$2-$3");
  const match = START.exec(dashed);
  const part = (group: number, absent = 0): number => Number(match?.[group] ?? absent);
  const year = part(1);
  const month = part(2, 1);
  const day = dayOf(year, month - 1, part(3, 1));
  const hours = part(4);
  const minutes = part(5);
  const seconds = part(6);
  const offsetHours = part(10);
  const offsetMinutes = part(11);
  const staysInMonth = new Date(day * MS_A_DAY).getUTCMonth() === month - 1;
  const realDate = year > 0 && month <= 12 && staysInMonth;
  const realTime = hours < 24 && minutes < 60 && seconds < 60;
  const realOffset = offsetHours < 24 && offsetMinutes < 60;
  if (!match || !realDate || !realTime || !realOffset) {
    refuse(
      `"${start}" is not a date`,
      "write it as 2024-01-31, 2024-01-31T09:30:00, 2024-01-31T09:30[Europe/Paris] or now",
    );
  }
  const [fraction = "", suffix, sign] = match.slice(7);
  const minutesAhead = (sign === "-" ? -1 : 1) * (offsetHours * 60 + offsetMinutes);
  const offset = suffix ? BigInt(minutesAhead) * MICROS_A_MINUTE : undefined;
  const secondOfDay = (hours * 60 + minutes) * 60 + seconds;
  const micros = BigInt(secondOfDay * 1e6 + Number(fraction.padEnd(6, "0")));
  const wall = BigInt(day) * MICROS_A_DAY + micros;
  if (zoneName === undefined) return { wall, offset };

  const zone = zoneNamed(zoneName);
  const isDateAlone = match[4] === undefined;
  if (isDateAlone) return { wall, offset: wall - zone.timeOf(wall), zone };
  const isInUtc = suffix && !sign;
  if (isInUtc) return { wall: wall + zone.offset(wall), offset: zone.offset(wall), zone };
  return { wall, offset: offsetIn(zone, wall, offset), zone };
}

/** Whether `start` is `now` or `today`, with or without a zone. */
export function followsClock(start: unknown): start is string {
  return typeof start === "string" && ["now", "today"].includes(splitZone(start)[0]);
}

/** `start`, with `now` or `today` written out for the moment `now`, which is as `Date.now()`. */
export function fixedStart(start: string, now: number): string {
  if (!followsClock(start)) return start;
  const [word, zoneName] = splitZone(start);
  const zone = zoneName === undefined ? undefined : zoneNamed(zoneName);
  const time = BigInt(Math.floor(now / 1000)) * 1_000_000n;
  const machineOffset = BigInt(-new Date(now).getTimezoneOffset()) * MICROS_A_MINUTE;
  const spelled = spellStart(zone ? time : time + machineOffset, zone);
  return word === "now" ? spelled : spelled.replace(/T[^[]*/, "");
}
