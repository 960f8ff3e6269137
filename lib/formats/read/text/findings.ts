/** What a first reading shows of a column of text. */
import type { Shape } from "../../../tensor/tensor.ts";
import { widest } from "../lists.ts";
import { Labels } from "../meanings.ts";
import type { ColumnType, DateOrder, ReadOptions } from "../options.ts";
import type { Block, Spans } from "./block.ts";
import { type Cell, listIn, unquoted } from "./json.ts";
import { Values } from "./kept.ts";
import { FLOAT, kindOf, MISSING_WORDS, NOT_FINITE } from "./numbers.ts";
import {
  INTEGER,
  isPlainInteger,
  NEGATIVE,
  plainSpelling,
  POINT,
  quickNumber,
  TEXT,
} from "./numbers.ts";
import { parseAnyTime, type ParsedTime, parseTime, quickSeconds } from "./times.ts";

export interface Syntax extends ReadOptions {
  /** Whether cells are JSON values, whose strings are quoted. */
  readonly json: boolean;
}

/** A cell to point at. */
export interface Sight {
  readonly line: number;
  readonly token: string;
}

/** After this many words, a column that is mostly words is text. */
const ENOUGH_WORDS = 200;

export function isMissing(token: string, { missing }: Syntax): boolean {
  return MISSING_WORDS.has(token) || (missing?.includes(token) ?? false);
}

export class Findings {
  /** How many cells are not empty, and how many of them are lists. */
  filled = 0;
  lists = 0;
  /** How many values, in lists or not, are of each sort. */
  readonly counts = { nulls: 0, missing: 0, nans: 0, numbers: 0, times: 0, words: 0 };
  /** The kinds of its numbers under each decimal mark, and the first that each can't read. */
  readonly kinds = { ".": 0, ",": 0 };
  readonly unfit: Partial<Record<"." | "," | DateOrder, Sight>> = {};
  /** The first number and the first date that have two readings. */
  twoNumbers?: Sight;
  twoDates?: Sight;
  firstWord?: Sight;
  firstNumber?: Sight;
  variedWords = false;
  /** Whether it has strings that JSON has quoted. */
  quoted = false;
  hasClock = false;
  readonly zones = new Set<string | undefined>();
  /** Of its lists: the longest along each axis, whether they differ, and where values lie. */
  shape: Shape = [];
  ragged = false;
  readonly depths = new Set<number>();
  readonly values: Values = new Values();
  readonly type?: ColumnType;
  readonly orders: readonly DateOrder[];

  constructor(readonly name: string, private readonly syntax: Syntax, isKept: boolean) {
    this.values.spoiled = !isKept;
    this.type = Object.hasOwn(syntax.types ?? {}, name) ? syntax.types![name] : undefined;
    this.orders = syntax.date_order ? [syntax.date_order] : ["dmy", "mdy"];
  }

  /** Notes the cells of a block, and puts their `values` in `into`. */
  study(
    { text, codes, lines }: Block,
    { bounds, firsts, offset }: Spans,
    into: Float64Array,
  ): void {
    const { counts, kinds, syntax, type, values } = this;
    const isQuick = type !== "time" && !syntax.missing && !syntax.thousands;
    const isText = !this.lists && type !== "number" && type !== "time" &&
      (type === "text" || counts.words > ENOUGH_WORDS + counts.numbers + counts.times);
    // Until a point has ruled the decimal comma out, `1.234` may be a thousand.
    const hasFloats = isQuick && !this.unfit["."] && this.unfit[","] && kinds["."] & FLOAT;
    const hasIntegers = isQuick && this.firstNumber !== undefined;
    const hasTimes = counts.times > 0;
    let hasClock = false;
    for (let row = 0; row < lines.length; row++) {
      const start = bounds[firsts[row] + offset];
      const end = bounds[firsts[row] + offset + 1];
      into[row] = NaN;
      if (start === end) continue;
      this.filled++;
      if (isText) {
        if (values.labels && !values.spoiled) into[row] = values.codeOf(text.slice(start, end));
        else values.spoiled = true;
        continue;
      }
      let value = NaN;
      if (hasFloats) value = quickNumber(codes, start, end, POINT);
      else if (hasTimes) value = quickSeconds(codes, start, end);
      else if (hasIntegers && isPlainInteger(codes, start, end)) {
        value = quickNumber(codes, start, end, POINT);
        kinds["."] |= value < 0 ? NEGATIVE : INTEGER;
        kinds[","] |= value < 0 ? NEGATIVE : INTEGER;
      }
      if (Number.isNaN(value) || values.labels) {
        value = this.#studyCell(
          text.slice(start, end),
          lines[row],
          quickSeconds(codes, start, end),
        );
      } else if (hasTimes && !hasFloats) {
        counts.times++;
        hasClock ||= end - start > 10;
      } else counts.numbers++;
      into[row] = value;
    }
    if (hasClock) this.#noteClock(undefined);
  }

  /** Returns the cell's value. A column that starts with a word is taken for text. */
  #studyCell(token: string, line: number, seconds: number): number {
    const { values, counts } = this;
    const { times } = counts;
    this.#noteCell(token, line);
    if (values.spoiled) return NaN;
    if (this.filled === 1 && counts.words) values.labels = new Labels();
    if (values.labels) return values.codeOf(token);
    if (counts.times === times) return values.numberOf(token);
    values.spoiled ||= Number.isNaN(seconds);
    return seconds;
  }

  #noteClock(zone: string | undefined): void {
    this.hasClock = true;
    this.zones.add(zone);
  }

  #noteCell(token: string, line: number): void {
    const list = listIn(token);
    if (!list) return this.#note(token, line, this.syntax.json);
    this.lists++;
    const lengths: number[] = [];
    let lastDepth = -1;
    const visit = (cell: Cell, depth: number): void => {
      if (typeof cell === "string") {
        if (cell && depth !== lastDepth) this.depths.add(depth);
        if (cell) lastDepth = depth;
        const isFloat = this.kinds["."] & FLOAT && cell && !this.syntax.missing &&
          Number.isFinite(Number(cell));
        if (isFloat) this.counts.numbers++;
        else this.#note(cell, line, true);
        return;
      }
      this.ragged ||= cell.length !== (lengths[depth] ?? this.shape[depth] ?? cell.length);
      lengths[depth] = Math.max(lengths[depth] ?? 0, cell.length);
      for (const item of cell) visit(item, depth + 1);
    };
    visit(list, 0);
    this.shape = widest(this.shape, lengths);
  }

  #note(given: string, line: number, json: boolean): void {
    const { counts } = this;
    const isString = json && given[0] === '"';
    const token = isString ? unquoted(given) : given;
    const sight = { line, token };
    if (!given) counts.nulls++;
    else if (!token || isMissing(token, this.syntax)) counts.missing++;
    else if (NOT_FINITE.test(token)) counts.nans++;
    else if (this.#isNumber(sight, isString, json)) counts.numbers++;
    else if (this.type !== "number" && this.#isTime(sight)) counts.times++;
    else {
      counts.words++;
      this.firstWord ??= sight;
      this.variedWords ||= token !== this.firstWord.token;
      this.quoted ||= isString;
    }
  }

  #isNumber(sight: Sight, isString: boolean, json: boolean): boolean {
    if (this.type === "time" || (isString && this.type !== "number")) return false;
    const { token } = sight;
    const { thousands, decimal, delimiter } = this.syntax;
    if (json && /^-?\d+\.\d+$/.test(token)) {
      this.kinds["."] |= FLOAT;
      this.unfit[","] ??= sight;
      this.firstNumber ??= sight;
      return true;
    }
    // Elsewhere points alone part an address or a version, not thousands.
    const pointsGroup = delimiter === ";" || decimal === "," || thousands === ".";
    const mayBeComma = !json && decimal !== "." && thousands !== "," &&
      (pointsGroup || token.includes(",") || !token.includes("."));
    const mayBePoint = json || (decimal !== "," && thousands !== ".");
    const point = mayBePoint ? plainSpelling(token, ".", thousands) : "?";
    const comma = mayBeComma ? plainSpelling(token, ",", thousands) : "?";
    const kinds = { ".": kindOf(point), ",": kindOf(comma) };
    if (kinds["."] === TEXT && kinds[","] === TEXT) return false;
    for (const mark of [".", ","] as const) {
      this.kinds[mark] |= kinds[mark];
      if (kinds[mark] === TEXT) this.unfit[mark] ??= sight;
    }
    const isTwofold = kinds["."] !== TEXT && kinds[","] !== TEXT && point !== comma;
    if (isTwofold) this.twoNumbers ??= sight;
    this.firstNumber ??= sight;
    return true;
  }

  #isTime(sight: Sight): boolean {
    const parse = this.type === "time" ? parseAnyTime : parseTime;
    const orders = /^\d{4}-/.test(sight.token) ? this.orders.slice(0, 1) : this.orders;
    const times: (ParsedTime | undefined)[] = orders.map((order) => parse(sight.token, order));
    const time = times.find(Boolean);
    if (!time) return false;
    orders.forEach((order, i) => {
      if (!times[i]) this.unfit[order] ??= sight;
    });
    if (times.some((other) => other && other.seconds !== time.seconds)) this.twoDates ??= sight;
    if (!time.dateOnly) this.#noteClock(time.zone);
    return true;
  }
}
