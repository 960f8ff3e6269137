import { InputError, type KeyPath } from "../errors.ts";
import { bounds, type Sym } from "../graph/mod.ts";
import { FrameView } from "./frame_view.ts";

/** How a generator refuses its parameters, or warns of them. */
export abstract class FrameChecks extends FrameView {
  /** Tells the user, once, of something about the parameter `key`. `hint` says how to mend it. */
  warn(key: string | KeyPath, reason: string, hint?: string): void {
    this.trace.warnings.push({ key: this.#whole(key), reason, hint });
  }

  /**
   * Warns at the end of the run if `found`, whose first axis is the rows, was true anywhere. In
   * `reason`, `{count}` stands for how often.
   */
  tally(found: Sym, key: string | KeyPath, reason: string, hint?: string): void {
    const [, ever] = bounds(found.filled(false));
    if (!ever) return;
    const counts = this.#byRow(this.#real(found.filled(false)), "sum");
    this.trace.counts.push({ counts, warning: { key: this.#whole(key), reason, hint } });
  }

  /**
   * Refuses the parameter `key` unless `ok`, whose first axis is the rows, is true throughout. What
   * bounds can prove costs nothing; the rest is tested as the rows are made. `offset` is for formulas.
   */
  require(ok: Sym, key: string | KeyPath, reason: string, offset?: number): void {
    const [always, ever] = bounds(ok);
    if (always) return;
    if (!ever && !this.state.live) throw new InputError(reason, { key: [key].flat(), offset });
    const bad = this.#real(ok.filled(true).not()).compact();
    const broken = this.#byRow(bad, "max");
    this.trace.checks.push({ broken, key: this.#whole(key), reason, offset });
  }

  #whole(key: string | KeyPath): KeyPath {
    return [...this.state.key, ...[key].flat()];
  }

  /** `flags`, but false in the padding. */
  #real(flags: Sym): Sym {
    const { length } = this.state;
    if (!length || flags.shape[1] !== this.steps) return flags;
    return flags.and(this.time(flags.rank).lt(length.toRank(flags.rank)));
  }

  /** int32: `flags` brought together for each row of the run that will be used. */
  #byRow(flags: Sym, combine: "max" | "sum"): Sym {
    const { live, stream: { passes } } = this.state;
    const lines = flags.cast("int32").reshape([flags.shape[0] ?? 1, -1]);
    let result = lines[combine](1).reshape([-1]);
    // After a step that changed the number of rows, one bad row speaks for its whole batch.
    if (result.shape[0] !== this.rows) result = result.max(0);
    if (live) result = result.mul(live);
    result = result.broadcastTo([this.rows]);
    return passes > 1 ? result.reshape([-1, passes])[combine](1).squeeze(1) : result;
  }
}
