/** A field that is linear in its own past, with constant coefficients, made parallel in time. */
import type { Expression } from "../../config/grammar/expression.ts";
import { knownFinite, knownValue } from "../../graph/mod.ts";
import { linearRecurrence } from "../../ops/recurrence.ts";
import { isFloat } from "../../tensor/dtype.ts";
import { branch, type Check, type Context, ensure } from "../context.ts";
import { evaluate } from "../evaluate.ts";
import { isEarly } from "../functions/time.ts";
import {
  chosen,
  constantValue,
  floatOf,
  isConstant,
  overSteps,
  type Value,
  wideOf,
} from "../value.ts";
import type { Member } from "./member.ts";

/** A longer lag is stepped through as fast as it is multiplied out. */
const MOST_LAG = 64;
/** A recurrence that magnifies a value more than this may overflow, which would spoil its row. */
const MOST_GAIN = 1e3;

/** `weight * lag(y, k)`. The weight is NaN for anything else that hangs on the past. */
interface Term {
  readonly k: number;
  readonly weight: number;
}

const NONLINEAR: readonly Term[] = [{ k: 1, weight: NaN }];

function scaled(terms: readonly Term[], factor: number): Term[] {
  return terms.map(({ k, weight }) => ({ k, weight: weight * factor }));
}

function constantOf(expression: Expression, member: Member): number {
  if (member.recurs(expression)) return NaN;
  const { value } = member.outside(expression);
  return isConstant(value) ? knownValue(value.sym) ?? NaN : NaN;
}

function chainTerms({ first, links }: Expression<"arithmetic">, member: Member): readonly Term[] {
  const isSum = ["+", "-"].includes(links[0].operator);
  const all = [{ operator: isSum ? "+" : "*", operand: first }, ...links];
  if (isSum) {
    return all.flatMap((x) => scaled(termsOf(x.operand, member), x.operator === "-" ? -1 : 1));
  }
  const past = all.find(({ operand }) => member.recurs(operand))!;
  if (past.operator !== "*" || all.some((x) => !["*", "/"].includes(x.operator))) return NONLINEAR;
  return all.filter((link) => link !== past).reduce((terms, { operator, operand }) => {
    const factor = constantOf(operand, member);
    return scaled(terms, operator === "/" ? 1 / factor : factor);
  }, termsOf(past.operand, member));
}

function termsOf(expression: Expression, member: Member): readonly Term[] {
  if (!member.recurs(expression)) return [];
  if (expression.kind === "arithmetic") return chainTerms(expression, member);
  if (expression.kind === "unary" && expression.operator === "-") {
    return scaled(termsOf(expression.operand, member), -1);
  }
  const lag = member.lagOf(expression);
  const isPlain = lag?.x.kind === "name" && !member.recurs(lag.fill) && lag.k <= MOST_LAG;
  return isPlain ? [{ k: lag.k, weight: 1 }] : NONLINEAR;
}

/** Whether the response to one impulse stays small for `steps` steps. */
function isTame(terms: readonly Term[], steps: number): boolean {
  if (terms.reduce((sum, { weight }) => sum + Math.abs(weight), 0) <= 1) return true;
  const response = new Float64Array(steps + MOST_LAG + 1);
  response[0] = 1;
  for (let step = 0; step <= steps; step++) {
    if (!(Math.abs(response[step]) <= MOST_GAIN)) return false;
    for (const { k, weight } of terms) response[step + k] += weight * response[step];
  }
  return terms.every(({ weight }) => Number.isFinite(weight));
}

/** What is added at each step: the formula with its fills, and 0 for the field's own past. */
function inputOf(member: Member, report: Context["report"]): Value {
  const withoutPast = (expression: Expression, at: Context): Value => {
    if (!member.recurs(expression)) {
      const { value, checks } = member.outside(expression);
      for (const check of checks) ensure(at, check);
      return value;
    }
    const lag = member.lagOf(expression);
    if (!lag) return evaluate(expression, at);
    if (constantOf(lag.fill, member) === 0) return withoutPast(lag.fill, at);
    const early = isEarly(constantValue(BigInt(lag.k)), at.host.steps);
    return chosen(early, withoutPast(lag.fill, branch(at, early.sym)), constantValue(0n), at.float);
  };
  const { context } = member;
  return withoutPast(context.formula.root, { ...context, evaluate: withoutPast, report });
}

/** The field's values, unless it has to be made a step at a time. */
export function solveLinear(member: Member): Value | undefined {
  const { formula, host, float, report } = member.context;
  const terms = termsOf(formula.root, member);
  if (!isTame(terms, host.steps)) return undefined;
  const checks: Check[] = [];
  const input = inputOf(member, (check) => checks.push(check));
  if (!isFloat(input.sym.dtype) || input.sym.mask || !knownFinite(input.sym)) return undefined;
  for (const check of checks) report(check);

  const weights = Array<number>(Math.max(...terms.map(({ k }) => k))).fill(0);
  for (const { k, weight } of terms) weights[k - 1] += weight;
  const [sym, wide] = [input.sym.cast(floatOf([input], float)), wideOf(input)]
    .map((x) => linearRecurrence(overSteps(x, host.steps), weights));
  return { sym, wide, exact: input.exact, grows: true };
}
