/** `datagen.LoadSeries`, and where a job's generator has it. */
import * as z from "zod";
import { InputError, type KeyPath } from "../../errors.ts";
import { readingParams } from "../../formats/read/options.ts";
import { defineGenerator, type GeneratorTarget } from "../../generators/define.ts";
import { Generator } from "../../generators/generator.ts";
import { text } from "../../generators/params.ts";
import { BOOTSTRAP } from "../../generators/resample/bootstrap.ts";
import { MIXUP } from "../../generators/resample/mixup.ts";
import { concat, full, type Sym } from "../../graph/mod.ts";
import { expandHome } from "../../paths.ts";
import { mappingOf } from "../../registry/mod.ts";
import type { ValueSettings } from "../keys/values.ts";

/** YAML reads a name such as 2024 as a number. */
function columnName(): z.ZodType<string> {
  return z.union([text, z.int().transform(String)]).meta({ title: "str" });
}

function columnNames(): z.ZodType<string[]> {
  return z.union([columnName(), z.array(columnName()).min(1)]).transform((given) => [given].flat())
    .meta({ title: "str or list of str" });
}

/** `x` cut to `steps` steps, or with missing ones after its own. */
function withSteps(x: Sym, steps: number): Sym {
  if (steps <= x.shape[1]) return x.slice(1, 0, steps);
  const padding = full(x.shape.with(1, steps - x.shape[1]), 0, x.dtype);
  return concat([x, padding.maskedWhere(full([], true))], 1);
}

export const LOAD_SERIES: GeneratorTarget = defineGenerator("sequence", "datagen.LoadSeries", {
  doc: "The series of a table, with their ids and times, as `(series, steps, features)`",
  params: () => ({
    path: text.min(1).describe("a long or wide table, one of lists, or a folder of parts"),
    id: z.union([columnNames(), z.literal(false)]).nullable().default(null)
      .describe("what tells the series apart, or `false` for one series; by default it is found"),
    time: z.union([columnName(), z.literal(false)]).nullable().default(null)
      .describe("the dates or steps, or `false` for the order of lines; by default it is found"),
    values: columnNames().nullable().default(null)
      .describe("the features; by default the other columns of numbers"),
    ...readingParams(),
  }),
  example: { path: "sales.csv" },
  build(params, at): Sym {
    const values = at.trace.loaded?.values(params);
    const passes = at.rows / (values?.shape[0] ?? NaN);
    if (!values || !Number.isInteger(passes)) {
      throw new InputError("datagen.LoadSeries cannot stand here, where rows are not its series", {
        hint: "use it in generator, as a sequence or as a part of one",
      });
    }
    const own = withSteps(values, at.steps);
    const repeated = own.unsqueeze(1).broadcastTo(own.shape.toSpliced(1, 0, passes));
    return passes === 1 ? own : repeated.reshape(own.shape.with(0, at.rows));
  },
});

/** One `datagen.LoadSeries` of a config. */
export interface Leaf {
  readonly params: Readonly<Record<string, unknown>>;
  readonly path: string;
  readonly key: KeyPath;
  /** The names of the targets that it is inside, the outermost first. */
  readonly above: readonly string[];
}

export function leavesIn(value: unknown, key: KeyPath = [], above: readonly string[] = []): Leaf[] {
  if (!(value instanceof Generator)) {
    const items = Array.isArray(value) ? value : [...mappingOf(value)?.values() ?? []];
    return items.flatMap((item) => leavesIn(item, key, above));
  }
  const { name, params } = value.recipe;
  const own = [...key, ...value.key];
  if (name !== LOAD_SERIES.name) return leavesIn(params, own, [...above, name]);
  return [{ params, path: expandHome(params.path as string), key: own, above }];
}

export function leavesOf({ generator }: Pick<ValueSettings, "generator">): Leaf[] {
  return leavesIn(new Generator(generator.recipe), ["generator"]);
}

/** Whether a row of the generator around `leaf` is one of its series, and not a mix of windows. */
export function givesRows({ above }: Leaf): boolean {
  return !above.includes(MIXUP);
}

/** Whether rows are new series made from those of `leaf`, so that there can be any number. */
export function isResampled({ above }: Leaf): boolean {
  return above.includes(BOOTSTRAP);
}

/** The files and folders that the job reads series from. */
export function seriesPaths(settings: Pick<ValueSettings, "generator">): string[] {
  return [...new Set(leavesOf(settings).map(({ path }) => path))];
}
