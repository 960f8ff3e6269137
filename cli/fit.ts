import { realpathSync, statSync } from "node:fs";
import { dirname, sep } from "node:path";
import { type ErrorDetails, InputError } from "../lib/errors.ts";
import { fitFile, type Result } from "../lib/fit/mod.ts";
import { utf8 } from "../lib/formats/bytes.ts";
import { formatOf, openFile } from "../lib/formats/mod.ts";
import { readingParams } from "../lib/formats/read/options.ts";
import type { SeriesOptions } from "../lib/formats/series/mod.ts";
import { isSameFile } from "../lib/paths.ts";
import { parse } from "../lib/registry/mod.ts";
import { formatWarning } from "../lib/warnings.ts";
import { printable } from "./plot/text.ts";
import { print, table, tell } from "./print.ts";
import { interruption } from "./signals.ts";

interface Flags {
  readonly output?: string;
  readonly id?: readonly string[];
  readonly time?: string;
  readonly values?: readonly string[];
  readonly freq?: string;
  readonly header?: string;
  readonly dateOrder?: string;
  readonly types?: readonly string[];
}

/** The parameters of `datagen.LoadSeries`, as a message would write one with its value. */
const PARAMETER =
  /\b(id|time|values|freq|delimiter|decimal|thousands|encoding|header|date_order|missing|types|zone): /g;

function flagOf(key: string | number): string {
  return `--${String(key).replace("_", "-")}`;
}

/** The reader's messages name parameters, which are flags here. */
function withFlags<Details extends ErrorDetails>(details: Details): Details {
  const { key, hint } = details;
  const flagged = hint?.replace(PARAMETER, (_, name) => `${flagOf(name)} `)
    .replace(/\+generator\.types\./g, "--types ")
    .replace(
      /\+generator\.(\w+)=(?:\[(.+?)\])?/g,
      (_, name, item = "") => `${flagOf(name)} ${item}`,
    );
  return {
    ...details,
    key: key?.length && key[0] !== "path" ? [flagOf(key[0])] : undefined,
    hint: flagged,
  };
}

function optionsOf(flags: Flags): SeriesOptions {
  const { id, time, values, freq, header, dateOrder, types } = flags;
  const given: Record<string, unknown> = {
    ...flags,
    date_order: dateOrder,
    header: header && /^(true|false|[1-9]\d*)$/.test(header) ? JSON.parse(header) : header,
    types: types && Object.fromEntries(types.map((text) => {
      const [, name = text, type = ""] = /^(.*)=(.*)$/s.exec(text) ?? [];
      return [name, type];
    })),
  };
  const reading = Object.entries(readingParams())
    .map(([key, schema]) => [key, parse<unknown>(schema, given[key], [key])]);
  return {
    ...Object.fromEntries(reading),
    id: id?.[0] === "false" ? false : id,
    time: time === "false" ? false : time,
    values,
    freq,
  };
}

function isInside(folder: string, path: string): boolean {
  const areThere = [folder, dirname(path)].every((x) => statSync(x, { throwIfNoEntry: false }));
  return areThere && (realpathSync(dirname(path)) + sep).startsWith(realpathSync(folder) + sep);
}

function protect(file: string, output: string): void {
  const details = { key: ["output"], hint: "choose another path, such as like.yaml" };
  if (isSameFile(file, output) || isInside(file, output)) {
    throw new InputError(`writing ${output} would change the input ${file}`, details);
  }
  if (formatOf(output)) {
    throw new InputError(`fit writes a config, and ${output} names data`, details);
  }
}

function figure(x: number): string {
  return Number.isNaN(x) ? "-" : String(Number(x.toPrecision(Math.abs(x) < 1 ? 3 : 5)));
}

function reportOf({ series, sampled, columns, shortfalls }: Result): string {
  const rows = columns.flatMap(({ name, comparisons }) =>
    comparisons.filter((x, i) => i < 2 || x.real || x.synthetic).map((x, i) => [
      i === 0 ? printable(name) : "",
      x.name,
      figure(x.real),
      figure(x.synthetic),
      x.isMissed ? "missed" : "",
    ])
  );
  const lost = [
    ...shortfalls,
    ...columns.flatMap(({ name, shortfalls }) => shortfalls.map((text) => `${name}: ${text}`)),
  ];
  return [
    sampled < series ? `A sample of ${sampled} of the ${series} series` : `${series} series`,
    table([["column", "statistic", "real", "synthetic", ""], ...rows]),
    ...lost.length ? ["Not captured:", ...lost.map((text) => `  ${printable(text)}`)] : [],
  ].join("\n");
}

async function fitted(file: string, flags: Flags): Promise<Result> {
  try {
    if (flags.output !== undefined && flags.output !== "-") protect(file, flags.output);
    return await fitFile(file, optionsOf(flags));
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(error.reason, withFlags(error.details))
      : error;
  }
}

export async function fit(file: string, flags: Flags): Promise<void> {
  const { output = "-" } = flags;
  const result = await fitted(file, flags);
  for (const warning of result.warnings) tell(formatWarning(withFlags(warning)));
  if (output === "-") {
    print(result.config);
    return tell(reportOf(result));
  }
  await interruption();
  const sink = await openFile(output, { hash: false });
  try {
    await sink.write(utf8(result.config));
    await sink.commit();
  } finally {
    sink.discard();
  }
  print(`${reportOf(result)}\n${output}`);
}
