import { InputError } from "../../errors.ts";
import { readingParams, type ReadOptions } from "../../formats/read/options.ts";
import { defineGenerator, type GeneratorTarget } from "../../generators/define.ts";
import { Generator } from "../../generators/generator.ts";
import { flag, text } from "../../generators/params.ts";
import { expandHome } from "../../paths.ts";
import type { ValueSettings } from "../keys/values.ts";

export const LOAD: GeneratorTarget = defineGenerator("timeseries", "datagen.Load", {
  doc:
    "The fields of a data file, so that `transforms` apply to them; only as the whole `generator`",
  params: () => ({
    path: text.min(1).describe("A data file or a folder of parts; `-` is stdin"),
    ...readingParams(),
    carry: flag.default(true).describe("Whether ids, times and text go on to a table's output"),
  }),
  example: { path: "data.npy" },
  build(): never {
    throw new InputError("datagen.Load can only be the whole generator", {
      hint: "work on what it reads with transforms",
    });
  },
});

/** The file that the job reads, if its generator is `datagen.Load`. */
export function loadedPath({ generator: { recipe } }: ValueSettings): string | undefined {
  return recipe.name === LOAD.name ? expandHome(recipe.params.path as string) : undefined;
}

/** How `datagen.Load` reads its file. */
export function readOptions({ generator: { recipe } }: ValueSettings): ReadOptions {
  const { path: _, ...options } = recipe.params;
  return { ...options, released: !options.carry };
}

/** The change that makes a `datagen.Load` keep only the fields. Another generator has none. */
export function withoutCarry({ generator }: ValueSettings): Partial<ValueSettings> {
  const { recipe, key } = generator;
  if (recipe.name !== LOAD.name) return {};
  const params = { ...recipe.params, carry: false };
  return { generator: new Generator({ ...recipe, params }, key) };
}
