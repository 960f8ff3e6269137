/** The layout `gluonts`: features come before steps, and fields of one name share a column. */
import { InputError } from "../../errors.ts";
import { type DType, isFloat } from "../../tensor/dtype.ts";
import { sizeOf } from "../../tensor/tensor.ts";
import { takeArray } from "../bytes.ts";
import type { WriteSpec } from "../format.ts";
import { type Placed, placeInSeries } from "./place.ts";
import type { Renames } from "./renames.ts";
import { absentOn, indexOf, type Source } from "./sources.ts";
import type { Column, Values } from "./table.ts";
import { timesKey } from "./times.ts";

/** GluonTS wants these as `(features, steps)` and `(features,)`, even of one feature. */
const DYNAMIC = /^(past_)?feat_dynamic_(real|cat)$/;
const STATIC = /^feat_static_(real|cat)$/;

/** A source as `steps` by `features`, and the first of its features among the column's. */
interface Member {
  readonly source: Source;
  readonly stepped: boolean;
  readonly steps: number;
  readonly features: number;
  readonly first: number;
}

function isStepped({ field: { shape }, timeline, carried }: Source, clock?: Source): boolean {
  if (timeline) return timeline.shape.length > 0;
  if (!clock || carried || !shape.length) return false;
  return shape[0] === clock.field.shape[0] || shape.length >= clock.field.shape.length;
}

function commonDType(sources: readonly Source[]): DType {
  const dtypes = sources.map(({ column }) => column.dtype);
  if (new Set(dtypes).size === 1) return dtypes[0];
  if (!dtypes.some(isFloat)) return "int64";
  // A float32 does not hold every wide integer.
  return dtypes.some((dtype) => /64|int32/.test(dtype)) ? "float64" : "float32";
}

/** The element of a series' feature that stands for all its steps. */
function constantAt(
  { source, steps, features }: Member,
  { data, mask }: Values,
  at: number,
): number {
  let chosen = at;
  for (let i = at; i < at + steps * features; i += features) {
    if (mask?.[i]) continue;
    if (mask?.[chosen]) chosen = i;
    if (data[i] === data[chosen] || Object.is(data[i], data[chosen])) continue;
    throw new InputError(`changes within a series, so it cannot be ${source.column.name}`, {
      key: ["columns", source.field.name],
      hint: `name it ${source.column.name.replace("static", "dynamic")}`,
    });
  }
  return chosen;
}

/** `members` as `features` by `steps`. With `fixed`, each feature has one value. */
function stack(members: readonly Member[], fixed: boolean): Column {
  const sources = members.map(({ source }) => source);
  const dtype = commonDType(sources);
  const masked = sources.some(({ column }) => column.masked);
  const convert = dtype.endsWith("int64") ? BigInt : Number;
  const features = members.reduce((sum, member) => sum + member.features, 0);
  const steps = fixed ? 1 : members[0].steps;
  const values: Column["values"] = (chunk, scratch) => {
    const data = takeArray(scratch, dtype, chunk.rows * features * steps);
    const mask = masked ? scratch.take(data.length) : undefined;
    for (const member of members) {
      const from = member.source.column.values(chunk, scratch);
      for (let row = 0; row < chunk.rows; row++) {
        for (let feature = 0; feature < member.features; feature++) {
          const start = row * member.steps * member.features + feature;
          let at = fixed ? constantAt(member, from, start) : start;
          const out = (row * features + member.first + feature) * steps;
          for (let to = out; to < out + steps; to++) {
            data[to] = convert(from.data[at]);
            if (mask) mask[to] = from.mask?.[at] ?? 0;
            at += member.features;
          }
        }
      }
    }
    return { data, mask };
  };
  const lists = fixed ? [features] : [features, steps];
  return { ...sources[0].column, dtype, masked, lists, seriesStride: features * steps, values };
}

function membersOf(sources: readonly Source[], clock?: Source): Member[] {
  let next = 0;
  return sources.map((source) => {
    const { shape } = source.field;
    const stepped = isStepped(source, clock);
    const features = sizeOf(stepped ? shape.slice(1) : shape);
    const first = next;
    next += features;
    return { source, stepped, steps: stepped ? shape[0] : 1, features, first };
  });
}

function requireSameSteps(members: readonly Member[], spec: WriteSpec): void {
  const keyOf = ({ source, steps }: Member): string =>
    `${steps} ${timesKey(indexOf(spec), source.timeline)}`;
  const odd = members.find((member) => !member.stepped || keyOf(member) !== keyOf(members[0]));
  if (!odd) return;
  const { field, column } = odd.source;
  const fault = odd.stepped ? `other steps than "${members[0].source.field.name}"` : "no steps";
  throw new InputError(`has ${fault}, so it cannot be part of ${column.name}`, {
    key: ["columns", field.name],
    hint: odd.stepped ? "give it another name" : "name it feat_static_real or feat_static_cat",
  });
}

export function placeForGluonts(
  sources: readonly Source[],
  clock: Source | undefined,
  spec: WriteSpec,
  renames: Renames,
): Placed[] {
  return [...Map.groupBy(sources, ({ column }) => column.name)].flatMap(([name, group]) => {
    const members = membersOf(group, clock);
    const [{ source, stepped, features }] = members;
    const fixed = STATIC.test(name);
    const numeric = fixed || DYNAMIC.test(name) || (name === "target" && group.length > 1);
    if (!numeric && (group.length > 1 || !stepped || features === 1)) {
      return group.map((each) => placeInSeries(each, spec, renames));
    }
    if (!fixed) requireSameSteps(members, spec);
    const absent = fixed ? undefined : absentOn(indexOf(spec), source.timeline);
    const stacked = { ...stack(members, fixed), ragged: absent && { axis: 1, absent } };
    // GluonTS takes a category's code, not its label.
    const column = numeric
      ? { ...stacked, text: undefined, time: undefined }
      : renames.style(stacked, source.field.name);
    return members.map(({ source, stepped, first }): Placed => {
      const fixedForm = stepped ? "constant" : "flat";
      const as = fixed ? fixedForm : "steps";
      return { source, columns: [column], shape: source.field.shape, stacked: { first, as } };
    });
  });
}
