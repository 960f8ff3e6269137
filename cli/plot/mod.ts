import { existsSync } from "node:fs";
import { basename } from "node:path";
import { InputError } from "../../lib/errors.ts";
import { utf8 } from "../../lib/formats/bytes.ts";
import { formatOf, openFile } from "../../lib/formats/mod.ts";
import { Input } from "../../lib/formats/read/input.ts";
import { readInput } from "../../lib/formats/read/mod.ts";
import type { JobOptions } from "../jobs.ts";
import { print } from "../print.ts";
import { interruption } from "../signals.ts";
import { figureOf } from "./figure.ts";
import { sampleFile, type Selection } from "./file.ts";
import type { Sample } from "./sample.ts";
import { renderSvg } from "./svg.ts";
import { renderTerminal, type Screen } from "./terminal.ts";

export interface PlotOptions extends JobOptions, Selection {
  /** An SVG file, or `-` for SVG on stdout. Without it the chart is drawn in the terminal. */
  readonly output?: string;
}

/** How YAML starts, or a config in JSON, and no data file does. */
const CONFIG_START = /^\s*(#|---|[\w.@/"'-]+ *:\s|\{[^]*_target_)/;

async function startsLikeConfig(input: Input): Promise<boolean> {
  const start = await input.preview().upTo(1024);
  return CONFIG_START.test(new TextDecoder().decode(start));
}

async function sampleOf(file: string, overrides: string[], options: PlotOptions): Promise<Sample> {
  const generate = async (source: string | Input): Promise<Sample> =>
    (await import("./config.ts")).sampleConfig(source, overrides, options);
  const named = formatOf(file) !== undefined;
  // A name that is no file may be that of a built-in config.
  const isBuiltIn = !named && file !== "-" && !existsSync(file);
  const hasConfigName = /\.(ya?ml|manifest\.json)$/i.test(file);
  const isConfig = options.configDir !== undefined || hasConfigName || isBuiltIn;
  if (isConfig) return generate(file);
  const input = await Input.open(file);
  try {
    if (!named && await startsLikeConfig(input)) {
      return await generate(input.region ? file : input);
    }
    if (overrides.length) {
      throw new InputError(`a data file takes no override such as "${overrides[0]}"`, {
        place: { file: input.name },
      });
    }
    return await sampleFile(await readInput(input, { carry: true }), options);
  } finally {
    input.close();
  }
}

function screen(): Screen {
  const terminal = Deno.stdout.isTerminal();
  const size = terminal ? Deno.consoleSize() : undefined;
  return {
    columns: Math.min(160, Math.max(40, size?.columns || 80)),
    rows: size?.rows || 30,
    colour: terminal && !Deno.env.get("NO_COLOR") && Deno.env.get("TERM") !== "dumb",
  };
}

async function save(path: string, text: string): Promise<void> {
  await interruption();
  const sink = await openFile(path, { hash: false });
  try {
    await sink.write(utf8(text));
    await sink.commit();
  } finally {
    sink.discard();
  }
}

export async function plot(file: string, overrides: string[], options: PlotOptions): Promise<void> {
  const { output, rows } = options;
  if (output !== undefined && output !== "-" && !/\.svg$/i.test(output)) {
    throw new InputError(`plot writes SVG, so "${output}" must end in .svg`, { key: ["--output"] });
  }
  if (rows !== undefined && !(Number.isInteger(rows) && rows > 0)) {
    throw new InputError(`expected a positive integer, not ${rows}`, { key: ["--rows"] });
  }
  const sample = await sampleOf(file, overrides, options);
  // The folder is left out so that the picture doesn't depend on the machine.
  const figure = figureOf(file === "-" ? "<stdin>" : basename(file), sample);
  if (output === undefined) return print(renderTerminal(figure, screen()));
  if (output === "-") return print(renderSvg(figure));
  await save(output, renderSvg(figure));
  print(output);
}
