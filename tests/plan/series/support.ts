import { join } from "node:path";
import { run } from "../../../lib/launch/jobs.ts";
import { configIn } from "../../run/support.ts";

export const FIXTURES = join(import.meta.dirname!, "fixtures");

/** Text of lines that are given apart by spaces or line ends. */
export const table = (text: string) => text.trim().split(/\s+/).join("\n") + "\n";

export const load = (path: string, more = {}) => ({
  _target_: "datagen.LoadSeries",
  path,
  ...more,
});

/** Saves `text` in the folder, and gives the target that loads it. */
export function saved(folder: string, text: string, more = {}, name = "in.csv") {
  Deno.writeTextFileSync(join(folder, name), text);
  return load(join(folder, name), more);
}

/** Runs `config` into the folder's `output`, and gives its text and the warnings. */
export async function written(
  folder: string,
  config: object,
  overrides: string[] = [],
  output = "out.csv",
) {
  const warnings: string[] = [];
  const file = configIn(folder, JSON.stringify({ ...config, output: join(folder, output) }));
  const [path] = await run(file, overrides, { notify: (text) => warnings.push(text) });
  return { path, text: Deno.readTextFileSync(path), warnings: warnings.join("\n") };
}

/** The cells of the column `name` of a CSV text. */
export function cells(text: string, name: string) {
  const [header, ...lines] = text.trim().split("\n").map((line) => line.split(","));
  if (!header.includes(name)) throw new Error(`There is no "${name}" among ${header}`);
  return lines.map((line) => line[header.indexOf(name)]);
}

export const day = (i: number) => new Date(Date.UTC(2024, 0, 1 + i)).toISOString().slice(0, 10);

/** A long table whose series `s0`, `s1`... have these lengths, and each start a day later. */
export function longTable(lengths: number[], value: (series: number, step: number) => unknown) {
  const lines = lengths.flatMap((length, series) =>
    Array.from({ length }, (_, step) => `s${series},${day(series + step)},${value(series, step)}`)
  );
  return `unique_id,ds,y\n${lines.join("\n")}\n`;
}
