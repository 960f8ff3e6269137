/** Reads a column of times, whether it holds dates, their text or numbers. */
import { InputError } from "../../errors.ts";
import type { Tensor } from "../../tensor/tensor.ts";
import { mixedOffsets, spell } from "../read/meanings.ts";
import type { Warning } from "../../warnings.ts";
import type { ReadingOptions } from "../read/options.ts";
import type { Column } from "../read/table.ts";
import { parseAnyTime, type ParsedTime } from "../read/text/times.ts";
import { numbersOf } from "../table/cells.ts";
import type { TimeMeaning } from "./lines.ts";

/** Whether a column of times holds dates: as such, as text, or as numbers that `types` calls times. */
export function holdsDates({ name, meaning }: Column, { types }: ReadingOptions): boolean {
  return meaning !== undefined || types?.[name] === "time";
}

export interface TimeOptions extends ReadingOptions {
  warn(warning: Warning): void;
}

export class TimeReader {
  /** Set for dates. Where they are spelled, it covers those that have been read. */
  meaning?: TimeMeaning;
  /** The time that each code or number spells. */
  readonly #parsed = new Map<number, number>();

  constructor(readonly column: Column, private readonly options: TimeOptions) {
    if (column.meaning?.kind !== "time") return;
    this.meaning = { ...column.meaning, zone: this.#zoneFor(column.meaning.zone) };
  }

  /** The times of some cells, with NaN where there is none. */
  read({ data, mask }: Tensor): Float64Array {
    const { meaning } = this.column;
    const times = numbersOf(data);
    const isSpelled = meaning?.kind !== "time" && holdsDates(this.column, this.options);
    for (let i = 0; (mask || isSpelled) && i < times.length; i++) {
      if (mask?.[i]) times[i] = NaN;
      else if (isSpelled) {
        const time = this.#parsed.get(times[i]) ?? this.#timeOf(spell(data[i], meaning));
        this.#parsed.set(times[i], time);
        times[i] = time;
      }
    }
    return times;
  }

  #zoneFor(written: string | undefined): string | undefined {
    return written && (this.options.zone ?? written);
  }

  #parse(text: string): ParsedTime | undefined {
    const { date_order } = this.options;
    if (date_order) return parseAnyTime(text, date_order);
    const dayFirst = parseAnyTime(text, "dmy");
    if (dayFirst?.seconds === parseAnyTime(text, "mdy")?.seconds) return dayFirst;
    throw new InputError(`column "${this.column.name}" holds dates such as "${text}"`, {
      hint: "say how to read them, with date_order: dmy or mdy",
    });
  }

  #timeOf(text: string): number {
    const time = this.#parse(text.trim());
    if (!time) return NaN;
    const { name } = this.column;
    const own = this.#zoneFor(time.zone);
    const known = this.meaning ?? { ...time, zone: own };
    if (Boolean(known.zone) !== Boolean(own)) {
      throw new InputError(
        `column "${name}" has times with and without an offset, as at "${text}"`,
        {
          hint: "write all of them with an offset, or none",
        },
      );
    }
    if (known.zone !== own) this.options.warn(mixedOffsets(name));
    const zone = known.zone === own ? own : "UTC";
    this.meaning = { kind: "time", zone, dateOnly: known.dateOnly && time.dateOnly };
    return time.seconds * 1e6 + time.micros;
  }
}
