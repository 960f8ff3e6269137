/** One step of a recurrence, in which every value is `[rows, 1, ...features]`. */
import type { Expression } from "../../config/grammar/expression.ts";
import { bounds, type Sym } from "../../graph/mod.ts";
import { EACH_ROW, Stream } from "../../random/stream.ts";
import { isFloat } from "../../tensor/dtype.ts";
import type { Shape } from "../../tensor/tensor.ts";
import { branch, type Check, type Context, ensure } from "../context.ts";
import { evaluate } from "../evaluate.ts";
import { chosen, isConstant, RANK, type Value, wideOf } from "../value.ts";
import type { Member } from "./member.ts";

/** A `lag` that reads the past of the recurrence. */
export interface Lag {
  readonly member: Member;
  readonly call: Expression;
  readonly x: Expression;
  readonly k: number;
}

/** The fill of the `lag`, if it is a plain number. The history then starts with it. */
export function constantFill(member: Member, call: Expression): Sym | undefined {
  const { fill } = member.lagOf(call)!;
  return fill.kind === "number" ? member.outside(fill).value.sym : undefined;
}

/** The bits of `all`, drawn for every step at once, of which a draw sees those of one step. */
class StepStream extends Stream {
  constructor(
    private readonly all: Stream,
    private readonly steps: number,
    private readonly now: (x: Sym) => Sym,
  ) {
    super([], "", all.rows, EACH_ROW, [], true);
  }

  override split(label: string | number): Stream {
    return new StepStream(this.all.split(label), this.steps, this.now);
  }

  override bits(shape: Shape, width: number): Sym {
    return this.now(this.all.bits([this.steps, ...shape], width)).reshape([this.rows, ...shape]);
  }
}

export class Step {
  /** The value of each field that has been worked out. */
  readonly fields: Map<string, Value> = new Map();
  /** The checks that hang on the recurrence, and those that are about whole rows. */
  readonly checks: [Member, Check][] = [];
  readonly rowChecks: [Member, Check][] = [];

  /** `time` is int64 `[1]`, `past` has what each `lag` reads now, and `sliceOf` is the scan's. */
  constructor(
    private readonly time: Sym,
    private readonly steps: number,
    private readonly past: ReadonlyMap<Expression, Sym>,
    private readonly sliceOf: (input: Sym) => Sym,
  ) {}

  /** Steps cost the same in either float type, so they are all in float64. */
  evaluate(member: Member, expression: Expression): Value {
    const { streamOf } = member.context;
    const at: Context = {
      ...member.context,
      float: "float64",
      evaluate: (part, at) => this.#valueOf(member, part, at),
      stepping: true,
      streamOf: (call) => new StepStream(streamOf(call), this.steps, (x) => this.#now(x)),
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
    if (constantFill(member, expression)) return { sym: past };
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
    const byStep = core.moveAxis(1, 0);
    const values = this.sliceOf(byStep.unmasked());
    const slice = byStep.mask ? values.maskedWhere(this.sliceOf(byStep.mask)) : values;
    return slice.reshape(core.shape.with(1, 1)).broadcastTo(x.shape.with(1, 1));
  }
}
