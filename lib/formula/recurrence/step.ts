/** One step of a recurrence, in which every value is `[rows, 1, ...features]`. */
import type { Expression } from "../../config/grammar/expression.ts";
import { input } from "../../graph/build.ts";
import { bounds, Sym } from "../../graph/mod.ts";
import { type Node, reachable } from "../../graph/node.ts";
import { rewritten } from "../../graph/skip.ts";
import type { Stream } from "../../random/mod.ts";
import { ONCE } from "../../random/stream.ts";
import { isFloat } from "../../tensor/dtype.ts";
import { branch, type Check, type Context, ensure, type Sampler } from "../context.ts";
import { evaluate } from "../evaluate.ts";
import { chosen, featuresOf, isConstant, RANK, type Value, wideOf } from "../value.ts";
import type { Member } from "./member.ts";

/** A `lag` that reads the past of the recurrence. */
export interface Lag {
  readonly member: Member;
  readonly call: Expression;
  readonly x: Expression;
  readonly k: number;
}

/** All rows count as the first, as in `ONCE`, but the draws are inputs and not constants. */
const ALL_ALIKE = { every: Number.MAX_SAFE_INTEGER, cycle: 0 };

export class Step {
  /** The value of each field that has been worked out. */
  readonly fields: Map<string, Value> = new Map();
  /** The checks that hang on the recurrence, and those that are about whole rows. */
  readonly checks: [Member, Check][] = [];
  readonly rowChecks: [Member, Check][] = [];

  /** `time` is int64 `[1]`, and `past` has what each `lag` reads now. */
  constructor(
    private readonly time: Sym,
    private readonly steps: number,
    private readonly past: ReadonlyMap<Expression, Sym>,
  ) {}

  /** Steps cost the same in either float type, so they are all in float64. */
  evaluate(member: Member, expression: Expression): Value {
    const at: Context = {
      ...member.context,
      float: "float64",
      evaluate: (part, at) => this.#valueOf(member, part, at),
      drawStep: (...draw) => this.#draw(...draw),
      report: (check) => this.checks.push([member, check]),
    };
    return member.field.within(() => at.evaluate(expression, at));
  }

  #valueOf(member: Member, expression: Expression, at: Context): Value {
    if (!member.recurs(expression)) return this.#outside(member, expression, at);
    if (expression.kind === "name") return this.fields.get(expression.name)!;
    const past = this.past.get(expression);
    if (!past) return evaluate(expression, at);
    const { k, fill } = member.lagOf(expression)!;
    const early = { sym: this.time.toRank(RANK).lt(k) };
    return chosen(early, at.evaluate(fill, branch(at, early.sym)), { sym: past }, at.float);
  }

  #outside(member: Member, expression: Expression, at: Context): Value {
    const { value, checks } = member.outside(expression);
    for (const check of checks) {
      const [always] = bounds(check.ok);
      if (always) continue;
      if (at.live) ensure(at, { ...check, ok: this.#now(check.ok) });
      else this.rowChecks.push([member, check]);
    }
    if (isConstant(value)) return value;
    const { sym, grows } = value;
    if (!isFloat(sym.dtype)) return { sym: this.#now(sym) };
    return { sym: this.#now(grows ? wideOf(value) : sym).cast("float64") };
  }

  /** This step of `x`. With the steps first, that is one slice. */
  #now(x: Sym): Sym {
    if (x.rank === 0 || x.shape[1] === 1) return x;
    const core = x.compact();
    if (core.shape[1] === 1) return x.slice(1, 0, 1);
    const slice = core.moveAxis(1, 0).take(this.time, 0);
    return slice.reshape(core.shape.with(1, 1)).broadcastTo(x.shape.with(1, 1));
  }

  /** Traces `sample` for one step, then has each of its random inputs hold those of all steps. */
  #draw(stream: Stream, parameters: readonly Sym[], sample: Sampler): Sym {
    const fed = stream.counter.cycle === ONCE.cycle ? stream.counted(ALL_ALIKE) : stream;
    const made = sample(fed.widenedIf(true), [1, ...featuresOf(parameters)]);
    const given = new Set(reachable(parameters.map((x) => x.filled().node)));
    const ofThisStep = (node: Node): Node => {
      if (node.op !== "Input" || given.has(node)) return node;
      const { dtype, shape: [rows, count] } = node;
      const all = input(node.source!, { dtype, shape: [rows, this.steps * count] });
      return this.#now(all.reshape([rows, this.steps, count])).reshape(node.shape).node;
    };
    return new Sym(rewritten([made.node], ofThisStep)[0]);
  }
}
