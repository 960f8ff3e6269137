import type { KeyPath } from "../../errors.ts";
import { bounds, concat, knownValue, type Sym } from "../../graph/mod.ts";
import { withSharedFeatures } from "../formula/inline.ts";
import type { Frame } from "../frame.ts";
import type { Generator } from "../generator.ts";
import { alike } from "./alike.ts";
import { lengthOf, sized, stepsAt } from "./lengths.ts";

/**
 * `generators` end to end, each starting from its own step 0 while the calendar runs on. `lengths`
 * (int64 `[rows]`) are those of all but the last, which runs to the end; what would pass the end
 * is cut short.
 */
export function endToEnd(
  generators: readonly Generator<"sequence">[],
  lengths: readonly Sym[],
  at: Frame,
  key: KeyPath,
): Sym {
  let left = lengthOf(at);
  let index = at.time();
  const parts = generators.map((generator, i) => {
    const length = lengths[i]?.clamp(0, left) ?? left;
    const [least, most] = bounds(length);
    const start = lengthOf(at).sub(left).within(0, at.steps).toRank(2);
    left = left.sub(length).within(0, at.steps);
    // A segment with no steps still has a say in the dtype, as in torch.
    const whereUsed = least > 0 ? at : at.when(length.gt(0));
    const placed = i === 0 ? whereUsed : whereUsed.landingOn((steps) => steps.add(start));
    const frame = sized(placed, Math.max(1, most), length);
    const end = lengthOf(at).sub(left).toRank(2);
    const unused = length.neg().add(most).toRank(2);
    if (i < lengths.length && least < most) index = index.add(at.time().ge(end).mul(unused));
    return frame.of(generator).slice(1, 0, most);
  });
  const joined = concat(alike(withSharedFeatures(parts, generators), key), 1);
  const fixed = [lengthOf(at), ...lengths].every((length) => knownValue(length) !== undefined);
  return fixed && joined.shape[1] === at.steps ? joined : stepsAt(joined, index);
}
