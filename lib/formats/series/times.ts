/** Reads a column of times, whether it holds dates, their text or numbers. */
import { InputError } from "../../errors.ts";
import type { Tensor } from "../../tensor/tensor.ts";
import type { DateOrder } from "../read/options.ts";
import type { Column } from "../read/table.ts";
import { parseAnyTime, type ParsedTime } from "../read/text/times.ts";
import { doublesOf, type TimeMeaning } from "./lines.ts";

export class TimeReader {
  /** Set for dates. Where they are text, it covers those that have been read. */
  meaning?: TimeMeaning;
  /** The time of each label. */
  readonly #parsed: number[] = [];

  constructor(readonly column: Column, private readonly order?: DateOrder) {
    if (column.meaning?.kind === "time") this.meaning = column.meaning;
  }

  /** The times of some cells, with NaN where there is none. */
  read({ data, mask }: Tensor): Float64Array {
    const { meaning } = this.column;
    const times = doublesOf(data);
    for (let i = 0; (mask || meaning?.kind === "text") && i < times.length; i++) {
      if (mask?.[i]) times[i] = NaN;
      else if (meaning?.kind === "text") {
        this.#parsed[times[i]] ??= this.#timeOf(meaning.labels[times[i]]);
        times[i] = this.#parsed[times[i]];
      }
    }
    return times;
  }

  #parse(text: string): ParsedTime | undefined {
    if (this.order) return parseAnyTime(text, this.order);
    const dayFirst = parseAnyTime(text, "dmy");
    if (dayFirst?.seconds === parseAnyTime(text, "mdy")?.seconds) return dayFirst;
    throw new InputError(`column "${this.column.name}" holds dates such as "${text}"`, {
      hint: "say how to read them, with date_order: dmy or mdy",
    });
  }

  #timeOf(text: string): number {
    const time = this.#parse(text.trim());
    if (!time) return NaN;
    const known = this.meaning ?? time;
    const zone = known.zone === time.zone ? time.zone : "UTC";
    this.meaning = { kind: "time", zone, dateOnly: known.dateOnly && time.dateOnly };
    return time.seconds * 1e6 + time.micros;
  }
}
