import { InputError } from "../../errors.ts";
import { defineGenerator, type GeneratorTarget } from "../../generators/define.ts";
import { text } from "../../generators/params.ts";
import { expandHome } from "../../paths.ts";
import type { ValueSettings } from "../keys/values.ts";

export const LOAD: GeneratorTarget = defineGenerator("timeseries", "datagen.Load", {
  doc:
    "The fields of a data file, so that `transforms` apply to them; only as the whole `generator`",
  params: () => ({ path: text.min(1).describe("Any format that datagen writes; `-` is stdin") }),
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
