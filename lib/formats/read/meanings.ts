/** Turns stored text, times and decimals into the numbers that a tensor holds. */
import type { Data, DType } from "../../tensor/dtype.ts";
import { labelOf, type Meaning } from "../../time/index.ts";
import type { Warning } from "../../warnings.ts";

const UTF8 = new TextDecoder("utf-8", { ignoreBOM: true });

/** Numbers the texts of a column in the order in which they come. */
export class Labels {
  readonly #labels: string[] = [];
  readonly #codes = new Map<string, number>();
  readonly meaning: Meaning;

  constructor(categorical = false) {
    this.meaning = { kind: "text", labels: this.#labels, categorical };
  }

  codeOf(text: string): number {
    const known = this.#codes.get(text);
    if (known !== undefined) return known;
    // A slice would keep alive the whole text that it was cut from.
    const own = ` ${text}`.slice(1);
    this.#codes.set(own, this.#labels.length);
    return this.#labels.push(own) - 1;
  }
}

/** How the stored values of a Parquet or Arrow column become elements of `dtype`. */
export interface Conversion {
  readonly dtype: DType;
  readonly meaning?: Meaning;
  /** For text: the code of a value's bytes. */
  readonly decode?: (text: Uint8Array) => bigint;
  /** For times and decimals: the element that a stored integer stands for. */
  readonly scale?: (stored: bigint) => bigint | number;
  /** Set where datagen wrote the text from these codes. */
  readonly coded?: boolean;
  /** Set for decimals: whether a float64 has held all the digits of each one so far. */
  readonly isExact?: () => boolean;
}

export function textConversion(categorical = false): Conversion {
  const labels = new Labels(categorical);
  let last: Uint8Array = new Uint8Array();
  let code: bigint | undefined;
  const decode = (bytes: Uint8Array): bigint => {
    let same = bytes.length === last.length;
    for (let i = 0; same && i < bytes.length; i++) same = bytes[i] === last[i];
    if (!same || code === undefined) code = BigInt(labels.codeOf(UTF8.decode(bytes)));
    last = bytes;
    return code;
  };
  return { dtype: "int64", meaning: labels.meaning, decode };
}

export type TimeUnit = "day" | "s" | "ms" | "us" | "ns";
const MICROS = { day: 86_400_000_000n, s: 1_000_000n, ms: 1000n };

/** The first value of column `name` that has nanoseconds adds to `warnings`. */
export function timeConversion(
  name: string,
  unit: TimeUnit,
  { zone, dateOnly = unit === "day" }: { zone?: string; dateOnly?: boolean },
  warnings: Warning[],
): Conversion {
  const base = { dtype: "int64", meaning: { kind: "time", zone, dateOnly } } as const;
  if (unit === "us") return base;
  if (unit !== "ns") return { ...base, scale: (stored) => stored * MICROS[unit] };
  let warned = false;
  const scale = (stored: bigint): bigint => {
    if (!warned && stored % 1000n !== 0n) {
      warned = true;
      warnings.push({ reason: `the times of column "${name}" are cut to whole microseconds` });
    }
    return stored / 1000n;
  };
  return { ...base, scale };
}

function decimalText(stored: bigint, places: number): string {
  if (places <= 0) return String(stored * 10n ** BigInt(-places));
  const digits = String(stored < 0n ? -stored : stored).padStart(places + 1, "0");
  return `${stored < 0n ? "-" : ""}${digits.slice(0, -places)}.${digits.slice(-places)}`;
}

/** Decimals as float64 or, for those with more digits than that holds, `asText`. */
export function decimalConversion(places: number, asText = false): Conversion {
  if (asText) {
    const labels = new Labels();
    const scale = (stored: bigint): bigint => BigInt(labels.codeOf(decimalText(stored, places)));
    return { dtype: "int64", meaning: labels.meaning, scale };
  }
  const divisor = places >= 0 && places <= 22 ? Number(`1e${places}`) : undefined;
  let exact = true;
  const scale = (stored: bigint): number => {
    const whole = Number(stored);
    if (divisor && Math.abs(whole) < 1e15) return whole / divisor;
    exact &&= String(stored).replace(/^-|0+$/g, "").length <= 15;
    return Number(`${stored}e${-places}`);
  };
  return { dtype: "float64", scale, isExact: () => exact };
}

/** The two's complement integer in `bytes`. */
export function integerIn(bytes: Uint8Array, littleEndian: boolean): bigint {
  let value = 0n;
  for (let i = 0; i < bytes.length; i++) {
    value = value << 8n | BigInt(bytes[littleEndian ? bytes.length - 1 - i : i]);
  }
  return BigInt.asIntN(8 * bytes.length, value);
}

/** Sets element `i` of an int64 array, given as its halves, without making a bigint. */
export function setInteger(halves: Data, i: number, value: number): void {
  halves[2 * i] = value;
  halves[2 * i + 1] = Math.floor(value / 2 ** 32);
}

/** An element as text. A time has a `Z` where its column has a time zone. */
export function spell(value: number | bigint, meaning?: Meaning): string {
  if (!meaning) return String(value);
  if (meaning.kind === "text") return labelOf(meaning, Number(value));
  const text = new Temporal.Instant(BigInt(value) * 1000n).toString();
  if (meaning.dateOnly) return text.slice(0, text.indexOf("T"));
  return meaning.zone ? text : text.slice(0, -1);
}

/** The warning for a column of times whose offsets differ, where no `zone` is given. */
export function mixedOffsets(name: string): Warning {
  return {
    reason:
      `the times of column "${name}" have several offsets, so hours and days are those of UTC`,
    hint: "to keep local time, give the loader their zone, as in zone: Europe/Berlin",
  };
}
