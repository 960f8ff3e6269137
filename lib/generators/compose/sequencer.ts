import * as z from "zod";
import { full, type Sym } from "../../graph/mod.ts";
import { defineGenerator, type GeneratorTarget } from "../define.ts";
import type { Frame } from "../frame.ts";
import type { Generator } from "../generator.ts";
import { natural, Sequence, TensorGenerator } from "../params.ts";
import { type Entries, entries, valuesOf } from "./entries.ts";
import { lengthOf } from "./lengths.ts";
import { endToEnd } from "./segments.ts";
import { required } from "./spellings.ts";

type Length = number | Generator<"tensor"> | null;
type Given = Partial<Record<"segments" | "generators" | "sequences", Entries<Length>>> & {
  lengths?: Length[];
};

function segmentsOf(given: Given): [string, Entries<Length>, (Length | undefined)[]] {
  const [key, list] = required(given, "segments", "generators", "sequences");
  return [key, list, valuesOf(list, "length", given.lengths)];
}

/** int64 `[rows]` for each segment. Those without a length share what the others leave. */
function resolved(lengths: readonly (Length | undefined)[], at: Frame, key: string): Sym[] {
  const stated = lengths.map((length) => {
    if (typeof length === "number") return full([at.rows], BigInt(length));
    if (!length) return undefined;
    const drawn = at.with({ shape: [] }).of(length).filled();
    return drawn.cast("int64").maximum(0);
  });
  const spare = stated.reduce((left: Sym, length) => left.sub(length ?? 0), lengthOf(at));
  const open = stated.filter((length) => !length).length;
  if (!open) {
    const reason = "the lengths add up to less than the sequence; leave one out to fill the rest";
    at.require(spare.le(0), key, reason);
  }
  // Where the spare steps do not divide evenly, the earlier segments get one more.
  let openAfter = open;
  return stated.map((length) => {
    if (length) return length;
    openAfter -= 1;
    return spare.maximum(0).add(openAfter).quotient(open);
  });
}

export const sequencer: GeneratorTarget = defineGenerator("sequence", "datagen.Sequencer", {
  doc: "`segments` end to end, each from its own step 0",
  params() {
    const length = z.union([natural, TensorGenerator], "expected an integer or a tensor generator")
      .nullable();
    const list = entries<Length>("length", length);
    return {
      segments: list.describe("Generators, or {generator, length}"),
      lengths: z.array(length).optional().describe(
        "The steps of each: a number, a draw for each row, or null to share what is left",
      ),
      generators: list.describe("Another name for `segments`"),
      sequences: list.describe("Another name for `segments`"),
    };
  },
  example: {
    segments: [
      { generator: { _target_: "startorch.sequence.Arange" }, length: 4n },
      { generator: Sequence.meta()!.example },
    ],
  },
  check: segmentsOf,
  build(params, at): Sym {
    const [key, list, given] = segmentsOf(params);
    const lengths = resolved(given, at, params.lengths ? "lengths" : key);
    return endToEnd(list.map(({ generator }) => generator), lengths.slice(0, -1), at, [key]);
  },
});
