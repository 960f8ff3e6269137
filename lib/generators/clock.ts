/** Maps from the steps that a generator makes to the steps on which they land. */
import { bounds, type Sym } from "../graph/mod.ts";

/**
 * From steps to other steps, or to places. Both are int64 `[rows, n]` or `[1, n]`. A warm-up asks
 * for steps before the first, and padding for steps past the last.
 */
export type Clock = (steps: Sym) => Sym;

/** Step `i` lands on `table[i]`. Before the first and past the last, it goes on one at a time. */
export function listedClock(table: Sym): Clock {
  const last = table.shape[1] - 1;
  return (steps) => {
    const [least, most] = bounds(steps);
    if (least >= 0 && most <= last) return table.takeAlong(steps, 1);
    const nearest = steps.clamp(0, last);
    const beyond = steps.sub(nearest).within(Math.min(0, least), Math.max(0, most - last));
    return table.takeAlong(nearest, 1).add(beyond);
  };
}

/** `clock`, which is for `rows` rows, where `passes` rows stand in place of each. */
export function clockOfPasses(clock: Clock, rows: number, passes: number): Clock {
  return (steps) => {
    const [, count] = steps.shape;
    const sideBySide = steps.broadcastTo([rows * passes, count]).reshape([rows, passes * count]);
    return clock(sideBySide).broadcastTo(sideBySide.shape).reshape([rows * passes, count]);
  };
}
