/** Labels only what can be seen: an anomaly that changes no observed value gets none. */
import { full, scan, type Sym } from "../../graph/mod.ts";
import type { Frame } from "../frame.ts";
import { any } from "./flags.ts";
import type { Changes } from "./inject.ts";
import { KINDS } from "./kinds.ts";
import { asLines, read, written } from "./places.ts";
import { tabulate } from "./tables.ts";
import type { Placed } from "./variants.ts";

/** A series with its anomalies, and the uint8 code of the kind that each value is labelled with, or 0. */
export interface Faulted {
  readonly series: Sym;
  readonly kinds: Sym;
}

/** All are `[rows, steps, channels]`. */
interface Outcome {
  readonly clean: Sym;
  readonly series: Sym;
  /** bool: the values that are neither missing nor padding. */
  readonly observed: Sym;
}

/** What rounding leaves of anomalies that cancel, as a share of the values on the way. */
const RESIDUE = { float32: 2 ** -21, float64: 2 ** -50 };

/** bool: where an anomaly moved a value from `before` to `after`, and no other moved it back. */
function lasting(clean: Sym, before: Sym, after: Sym, final: Sym): Sym {
  const alone = before.eq(clean).and(after.eq(final));
  const residue = before.abs().maximum(after.abs())
    .mul(clean.dtype === "float64" ? RESIDUE.float64 : RESIDUE.float32);
  const undone = final.sub(clean).abs().le(residue);
  return after.ne(before).and(alone.or(undone.not()));
}

/**
 * Whether the anomaly in each window `shows`, and which of the values `inside` it are `labelled`.
 * All are bool, and the given ones are `[windows, steps, channels]`.
 */
export function visibility(inside: Sym, observed: Sym, moved: Sym): { labelled: Sym; shows: Sym } {
  const seen = inside.and(observed);
  const showsInChannel = any(seen.and(moved), 1);
  const shows = any(showsInChannel, 2);
  if (showsInChannel.shape[2] === 1) return { labelled: inside.and(shows), shows };
  // A channel that is missing throughout keeps its label, as a missing step does.
  const untouched = any(seen, 1).and(showsInChannel.not());
  return { labelled: inside.and(shows.and(untouched.not())), shows };
}

/** `unshown` is bool `[rows, anomalies]`. */
export function tallyUnshown(at: Frame, unshown: Sym): void {
  at.tally(
    any(unshown, 1),
    "anomalies",
    "in {count} rows an anomaly changes no value that is not missing, and is left unlabelled",
    "make it longer or larger, or move it off missing values and off anomalies that undo it",
  );
}

/** uint8 `[rows, steps, channels]`: the code of the last anomaly on each value, or 0. */
export function kindLabels(at: Frame, placed: Placed, changes: Changes, outcome: Outcome): Sym {
  const codes = tabulate(placed.groups, ({ entry }) => full([1], KINDS[entry.kind].code, "uint8"));
  const { shape } = outcome.series;
  const { places: { steps, values }, inside, before, after } = changes;
  const turns = [steps, values, inside, before, after, codes.squeeze(0)];
  const { state, outputs } = scan([asLines(full(shape, 0, "uint8"))], turns, ([labels], turn) => {
    const [steps, values, inside, before, after, code] = turn;
    const places = { steps, values };
    const here = (x: Sym): Sym => read(x, places);
    const moved = lasting(here(outcome.clean), before, after, here(outcome.series));
    const { labelled, shows } = visibility(inside, here(outcome.observed), moved);
    const next = written(labels, places, labelled.where(code, here(labels)));
    return { state: [next], outputs: [shows.broadcastTo([at.rows, 1, 1])] };
  });
  const shown = outputs[0].reshape([-1, at.rows]).moveAxis(0, 1);
  tallyUnshown(at, placed.wishes.present.and(shown.not()));
  const labels = state[0].reshape(shape);
  return at.length ? at.time(3).lt(at.length.toRank(3)).where(labels, 0) : labels;
}
