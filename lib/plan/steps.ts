/** Applies one entry of `transforms` to the fields that it is for. */
import { demand, didYouMean, InputError } from "../errors.ts";
import type { Frame } from "../generators/frame.ts";
import { Generator } from "../generators/generator.ts";
import { type Fields, mapFields } from "../generators/kinds.ts";
import { follow } from "./index/follow.ts";
import type { PlacedStep } from "./index/step.ts";
import type { Tracked } from "./index/tracks.ts";
import type { Step } from "./keys/values.ts";

/** The fields that `keys` names, with their index. */
function chosenOf(tracked: Tracked, keys: readonly string[], index: number): Tracked {
  const { fields, tracks } = tracked;
  for (const [i, name] of keys.entries()) {
    if (fields.has(name)) continue;
    throw new InputError(`there is no field "${name}"`, {
      key: ["transforms", index, "keys", i],
      hint: didYouMean(name, fields.keys()) ?? `the fields are ${[...fields.keys()].join(", ")}`,
    });
  }
  const among = <T>(all: ReadonlyMap<string, T>): Map<string, T> =>
    new Map(keys.filter((name) => all.has(name)).map((name) => [name, all.get(name)!]));
  return { ...tracked, fields: among(fields), tracks: among(tracks) };
}

function placedStep({ recipe, kind }: Step["step"], index: number, at: Frame): PlacedStep {
  const key = ["transforms", index];
  const placed = new Generator(recipe, key);
  return {
    at,
    isByField: kind === "tensor.transformer",
    apply(fields, frame): Fields {
      if (kind !== "tensor.transformer") return frame.of(placed as Generator<"step">, fields);
      const transformer = placed as Generator<"tensor.transformer">;
      return mapFields(fields, (x, name) => frame.fork(name).of(transformer, x));
    },
    warn: (reason, hint) => at.warn(key, reason, hint),
  };
}

export function applyStep(given: Tracked, { step, keys }: Step, index: number, at: Frame): Tracked {
  const chosen = keys ? chosenOf(given, keys, index) : given;
  const unseen = [...given.fields].filter(([name]) => !chosen.fields.has(name));
  const { timed } = at.trace;
  const made = follow(placedStep(step, index, at), step.recipe.motion, chosen, unseen.length === 0);
  if (!keys) return made;

  // Time outlives a reduction in the fields that the step did not see.
  const [{ rank, shape: [, steps] }] = chosen.fields.values();
  if (timed && unseen.some(([, x]) => x.rank >= rank && x.shape[1] === steps)) {
    at.trace.timed = true;
  }
  const clash = unseen.find(([name]) => made.fields.has(name))?.[0];
  demand(clash === undefined, ["transforms", index], `would replace the field "${clash}"`);
  const kept = [...given.fields].filter(([name]) =>
    made.fields.has(name) || !chosen.fields.has(name)
  );
  const keptTracks = [...given.tracks].filter(([name]) => !chosen.fields.has(name));
  return {
    ...made,
    fields: new Map([...kept, ...made.fields]),
    tracks: new Map([...keptTracks, ...made.tracks]),
  };
}
