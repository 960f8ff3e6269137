/** Fields that use their own and each other's past. */
import { allOf } from "../../config/grammar/expression.ts";
import { concat, full, iota, promote, scan, type Sym } from "../../graph/mod.ts";
import { isFloat } from "../../tensor/dtype.ts";
import { sameShape } from "../../tensor/tensor.ts";
import { type Check, enforce } from "../context.ts";
import { featuresOf, RANK, type Value } from "../value.ts";
import { solveLinear } from "./linear.ts";
import { Member, type RecurrentField } from "./member.ts";
import { constantFill, type Lag, Step } from "./step.ts";

export type { RecurrentField };

function lagsOf(member: Member): Lag[] {
  return allOf(member.field.formula.root).flatMap((call) => {
    const lag = member.recurs(call) && member.field.within(() => member.lagOf(call));
    return lag ? [{ member, call, x: lag.x, k: Math.min(lag.k, member.context.host.steps) }] : [];
  });
}

/** The tensors with their masks after them, since a scan carries none. */
function unpacked(tensors: readonly Sym[]): Sym[] {
  return [...tensors.map((x) => x.unmasked()), ...tensors.flatMap((x) => x.mask ?? [])];
}

/** Undoes `unpacked` for tensors that have masks where those of `like` do. */
function packed(parts: readonly Sym[], like: readonly Sym[]): Sym[] {
  const masks = parts.slice(like.length);
  return like.map(({ mask }, i) => mask ? parts[i].maskedWhere(masks.shift()!) : parts[i]);
}

/** The first `history`, `[k, rows, 1, ...features]`, made able to hold `value` if it cannot. */
function widened(history: Sym, value: Sym): Sym {
  const dtype = promote(history.dtype, value.dtype);
  const shape = [...history.shape.slice(0, 3), ...featuresOf([history.select(0, 0), value])];
  const holdsMask = history.mask !== undefined || value.mask === undefined;
  if (dtype === history.dtype && sameShape(shape, history.shape) && holdsMask) return history;
  const wider = history.unmasked().cast(dtype).toRank(shape.length).broadcastTo(shape);
  return history.mask || value.mask ? wider.maskedWhere(full(shape, false)) : wider;
}

/** `history` without its oldest step, and with `value` as its newest. */
function pushed(history: Sym, value: Sym): Sym {
  const shape = history.shape.with(0, 1);
  const newest = value.cast(history.dtype).toRank(shape.length - 1).broadcastTo(shape);
  const kept = history.mask && !newest.mask ? newest.maskedWhere(full(shape, false)) : newest;
  return history.shape[0] === 1 ? kept : concat([history.slice(0, 1), kept], 0);
}

/** What a scan has stacked, `[steps, rows, 1, ...features]`, as a sequence. */
function asSequence(stacked: Sym): Sym {
  return stacked.squeeze(2).moveAxis(0, 1);
}

/** The fields a step at a time. Where a history proves too narrow, it is traced again. */
function stepThrough(members: readonly Member[], lags: readonly Lag[], histories: Sym[]): Value[] {
  const { steps, float } = members[0].context.host;
  let needed = histories;
  let step: Step;
  let made: Sym[] = [];
  const { outputs } = scan(unpacked(histories), [iota(steps, 0, 2)], (state, [time], sliceOf) => {
    const carried = packed(state, histories);
    step = new Step(
      time,
      steps,
      new Map(lags.map(({ call }, i) => [call, carried[i].select(0, 0)])),
      sliceOf,
    );
    for (const member of members) {
      const { name, formula } = member.field;
      step.fields.set(name, step.evaluate(member, formula.root));
    }
    const newest = lags.map(({ member, x }) => step.evaluate(member, x).sym);
    needed = histories.map((history, i) => widened(history, newest[i]));
    if (needed.some((history, i) => history !== histories[i])) return { state, outputs: [] };
    const fields = [...step.fields.values()].map(({ sym }) => sym);
    made = [...fields, ...step.checks.map(([, { ok }]) => ok)]
      .map((x) => x.toRank(Math.max(RANK, x.rank)));
    const next = carried.map((history, i) => pushed(history, newest[i]));
    return { state: unpacked(next), outputs: unpacked(made) };
  });
  if (made.length === 0) return stepThrough(members, lags, needed);

  const stacked = packed(outputs, made);
  const stepped = step!.checks.map(([member, check], i): [Member, Check] => {
    return [member, { ...check, ok: asSequence(stacked[members.length + i]) }];
  });
  for (const [{ field }, check] of [...step!.rowChecks, ...stepped]) {
    field.within((host) => enforce(host, check));
  }
  return stacked.slice(0, members.length).map((x) => {
    const sym = asSequence(x);
    // The narrower values are the quicker ones to transpose.
    return isFloat(x.dtype) ? { sym: asSequence(x.cast(float)), wide: sym, grows: true } : { sym };
  });
}

/** The values of `fields`, which are in the order in which one step works them out. */
export function solveRecurrence(fields: readonly RecurrentField[]): Value[] {
  const members = fields.map((field) => new Member(field));
  const lags = members.flatMap(lagsOf);
  const linear = members.length === 1 && fields[0].within(() => solveLinear(members[0]));
  if (linear) return [linear];
  const { rows } = members[0].context.host;
  const histories = lags.map(({ member, call, k }) =>
    (constantFill(member, call) ?? full([], false)).broadcastTo([k, rows, 1, 1])
  );
  return stepThrough(members, lags, histories);
}
