import { bounds, full, iota, knownValue, Sym } from "../../graph/mod.ts";
import { firstAttempt } from "../compose/attempt.ts";
import { shortened } from "../compose/lengths.ts";
import type { Frame } from "../frame.ts";
import type { Generator } from "../generator.ts";
import { type Fields, mapFields, type Output } from "../kinds.ts";
import { copies } from "./copies.ts";
import { canBeCopied, copied, sharedPeriod } from "./shared.ts";

/** The most steps of a period that are made past the end of the sequence, as a sort needs them. */
const MAX_UNSEEN = { fixed: 2 ** 22, drawn: 2 ** 16 };
/** The most values in a table of the places that each period gives. */
const MAX_TABLE = 2 ** 19;

/** Integers `[rows, steps]`: each step's place in its period. Looking up is faster than dividing. */
function places(period: Sym, at: Frame): Sym {
  const [low, high] = bounds(period);
  const count = high - low + 1;
  if (count * at.steps > MAX_TABLE) return at.time().fmod(period.toRank(2));
  const periods = iota(count, 0, 2).add(low);
  const table = at.time().fmod(periods).cast("int32");
  return table.take(period.sub(low), 0);
}

/** One `period` of `generator`, over and over. That is a number, or int64 `[rows]`, of at least 1. */
export function repeated<K extends "sequence" | "timeseries">(
  generator: Generator<K>,
  at: Frame,
  period: number | Sym,
): Output<K> {
  const fixed = typeof period === "number" ? period : knownValue(period);
  const longest = fixed ?? bounds(period as Sym)[1];
  const mostUnseen = fixed === undefined ? MAX_UNSEEN.drawn : MAX_UNSEEN.fixed;
  const affordable = longest <= at.steps + mostUnseen;
  const steps = affordable ? Math.max(1, longest) : at.steps;
  const length = fixed === undefined ? (period as Sym).clamp(1, steps) : undefined;
  const whole = at.with({ shape: [steps], length });
  const once = steps > at.steps ? shortened(whole, at.steps, generator) : whole;
  const spacing = (length ?? full([at.rows], BigInt(steps))).minimum(at.steps);
  const trace = (): Sym | Fields => once.of<"sequence" | "timeseries">(generator);
  const { made, readsCalendar } = bounds(spacing)[0] < at.steps
    ? firstAttempt(at, trace)
    : { made: trace(), readsCalendar: false };
  if (readsCalendar) return copies(generator, once, spacing, at) as Output<K>;
  const index = length && places(spacing, at);
  const shared = length && sharedPeriod(spacing, at);
  const repeat = (x: Sym): Sym => {
    if (!index) return x.cycle(1, at.steps);
    if (shared && canBeCopied(x)) return copied(x, shared, at.steps);
    return x.takeAlong(index.toRank(x.rank), 1);
  };
  return (made instanceof Sym ? repeat(made) : mapFields(made, repeat)) as Output<K>;
}
