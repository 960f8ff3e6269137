/** Decides the type of a column of text from its findings, or says why that can't be done. */
import { InputError } from "../../../errors.ts";
import type { Warning } from "../../../warnings.ts";
import { Labels, mixedOffsets } from "../meanings.ts";
import type { Mark, TextColumn } from "./block.ts";
import type { Findings, Sight, Syntax } from "./findings.ts";
import { CODE, dtypeFor, FLOAT, TEXT } from "./numbers.ts";

type Typed = Pick<TextColumn, "dtype" | "meaning" | "doubt" | "decimal" | "order" | "labels">;

/** What holds for all the columns of a file. */
export interface Context {
  readonly file: string;
  readonly syntax: Syntax;
  readonly length: number;
  /** Whether the findings are of the whole file. */
  readonly complete: boolean;
  readonly decimal?: Mark;
  warn(warning: Warning): void;
}

/** The one decimal mark that the columns which leave no doubt have. */
export function decimalOf(all: readonly Findings[]): Mark | undefined {
  const numeric = all.filter(({ counts, lists }) => !counts.words && !lists);
  const marks = ([".", ","] as const).filter((mark) =>
    numeric.some(({ unfit }) => !unfit[mark] && unfit[mark === "." ? "," : "."])
  );
  return marks.length === 1 ? marks[0] : undefined;
}

function asText(doubt?: Warning): Typed {
  const labels = new Labels();
  return { dtype: "int64", meaning: labels.meaning, labels, doubt };
}

function doubtful({ name }: Findings, file: string, at: Sight, what: string, fix: string): Typed {
  const key = /^\w+$/.test(name) ? name : "NAME";
  return asText({
    place: { file, line: at.line },
    reason: `column "${name}": ${JSON.stringify(at.token.slice(0, 60))} ${what}`,
    hint: `${fix}; +generator.types.${key}=text keeps the column as it is written`,
  });
}

function later(a: Sight, b: Sight): Sight {
  return a.line > b.line ? a : b;
}

function asNumbers(found: Findings, { file, syntax, decimal: usual }: Context): Typed {
  const { kinds, unfit, twoNumbers, counts } = found;
  const fix = "name the decimal mark with \"+generator.decimal=','\" or +generator.decimal=.";
  if (unfit["."] && unfit[","]) {
    const at = later(unfit["."], unfit[","]);
    return doubtful(found, file, at, "has another decimal mark than a number above it", fix);
  }
  let decimal: Mark = unfit["."] ? "," : ".";
  if (twoNumbers && !unfit["."] && !unfit[","]) {
    if (!usual && twoNumbers.token.includes(",")) {
      return doubtful(found, file, twoNumbers, "may have a decimal comma or thousands", fix);
    }
    decimal = usual ?? ".";
  }
  const all = kinds[decimal] | (counts.nans ? FLOAT : 0);
  const hasFractions = Boolean(all & FLOAT) && unfit[decimal === "." ? "," : "."] !== undefined;
  const isCode = all & CODE && !hasFractions && !found.type && !syntax.released;
  const dtype = all & TEXT || isCode ? undefined : dtypeFor(all);
  return dtype ? { dtype, decimal } : asText();
}

function asTimes(found: Findings, { file, syntax, warn }: Context): Typed {
  const { unfit, twoDates, zones, hasClock } = found;
  const fix = "give the order with +generator.date_order=dmy or mdy";
  const [order, other] = found.orders.filter((each) => !unfit[each]);
  if (!order) {
    const at = later(unfit.dmy!, unfit.mdy!);
    return doubtful(found, file, at, "has day and month in another order than a date above", fix);
  }
  // No country writes the month first between points.
  if (other && twoDates && !/^\d+\.\d+\./.test(twoDates.token)) {
    return doubtful(found, file, twoDates, "may have the day or the month first", fix);
  }
  if (zones.size > 1 && zones.has(undefined)) return asText();
  if (zones.size > 1 && !syntax.zone) warn(mixedOffsets(found.name));
  const written = zones.size > 1 ? "UTC" : [...zones][0];
  const zone = written && (syntax.zone ?? written);
  return { dtype: "int64", meaning: { kind: "time", zone, dateOnly: !hasClock }, order };
}

function typed(found: Findings, context: Context): Typed {
  const { counts: { numbers, times, words }, firstWord, firstNumber, type } = found;
  if (type === "text") return asText();
  const usual = Math.max(numbers, times);
  const isSlip = words * (found.variedWords ? 10 : 1) <= usual;
  if (firstWord && (type || isSlip)) {
    const what = `is not a ${(type ?? (times > numbers ? "time" : "number"))}`;
    const fix = `if it means a missing value, add "+generator.missing=['${firstWord.token}']"`;
    const shown = /^[^'"\\$`!\p{Cc}]{1,30}$/u.test(firstWord.token) ? fix : "see generator.missing";
    const doubted = doubtful(found, context.file, firstWord, what, shown);
    if (type) throw new InputError(doubted.doubt!.reason, doubted.doubt);
    return doubted;
  }
  if (words) return asText();
  if (times && firstNumber) {
    if (10 * numbers > times) return asText();
    return doubtful(found, context.file, firstNumber, "is not a time", "see generator.missing");
  }
  return times ? asTimes(found, context) : asNumbers(found, context);
}

export function columnOf(found: Findings, context: Context): TextColumn {
  const { name, counts, lists, filled, depths } = found;
  const scalars = filled - lists - counts.missing;
  const isEven = scalars <= 0 && [...depths].every((depth) => depth === found.shape.length);
  // Words in brackets, such as `[note]`, are no list.
  const isList = lists > 0 && isEven && (!counts.words || found.quoted);
  const type = lists > 0 && !isList ? asText() : typed(found, context);
  // The first reading may have numbered the texts already.
  const labels = (!lists && found.values.labels) || type.labels;
  const text = type.labels && { labels, meaning: labels!.meaning };
  const ragged = isList && found.ragged;
  const hasNulls = filled < context.length || counts.nulls > 0 || ragged ||
    (type.labels ? Boolean(context.syntax.missing) : counts.missing > 0) ||
    (type.order !== undefined && counts.nans > 0);
  const mayHaveNulls = !context.complete && (type.dtype === "float64" || Boolean(type.labels));
  const shape = isList ? found.shape : [];
  return { name, heading: name, shape, masked: hasNulls || mayHaveNulls, ragged, ...type, ...text };
}
