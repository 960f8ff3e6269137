/** What the parameters of the synthetic generators have in common. */
import * as z from "zod";
import { broadcastShapes, constant, lift, type Sym } from "../../graph/mod.ts";
import { mappingOf, type Params } from "../../registry/mod.ts";
import type { Shape } from "../../tensor/tensor.ts";
import type { Frame } from "../frame.ts";
import type { Generator } from "../generator.ts";
import { real, Sequence, shape } from "../params.ts";

/** A number, or a sequence generator that gives a value for each row, step and feature. */
export type Varying = number | Generator<"sequence">;

/** `number` constrains only numbers; generated values are for `Frame.require` to test. */
export function varying(number: z.ZodType<number> = real): z.ZodType<Varying> {
  return z.union([number, Sequence], "expected a number or a sequence generator")
    .meta({ example: 1 });
}

export function featureSize(): z.ZodType<number[]> {
  return shape.prefault(1).describe("the shape of one step");
}

/** A mapping whose `kind` says which of `kinds` lists its other keys. `T` is taken on trust. */
export function byKind<T>(title: string, kinds: Readonly<Record<string, Params>>): z.ZodType<T> {
  const [first, ...rest] = Object.entries(kinds).map(([kind, params]) =>
    z.strictObject({ kind: z.literal(kind), ...params }, {
      error(issue): string | undefined {
        if (issue.code !== "unrecognized_keys") return undefined;
        return `unknown key "${issue.keys[0]}"; ${kind} takes ${Object.keys(params).join(", ")}`;
      },
    })
  );
  const error = ({ input }: { input?: unknown }): string =>
    mappingOf(input)
      ? `expected one of ${Object.keys(kinds).join(", ")}`
      : "expected a mapping with a kind";
  return z.discriminatedUnion("kind", [first, ...rest], { error })
    .meta({ title }) as unknown as z.ZodType<T>;
}

/** A parameter in float64. What repeats stays unrepeated, so math on it costs next to nothing. */
export function valueOf(at: Frame, parameter: Varying): Sym {
  return typeof parameter === "number"
    ? lift(parameter, "float64").toRank(2)
    : at.of(parameter).filled().cast("float64");
}

/** A parameter that is read once a row: its second axis has length 1. */
export function rowValueOf(at: Frame, parameter: Varying): Sym {
  return valueOf(at.with({ shape: [1] }), parameter);
}

/** int64 `[rows]`: a parameter that is one whole number a row, rounded down. */
export function rowIntegerOf(at: Frame, parameter: Varying): Sym {
  const value = rowValueOf(at, parameter);
  return value.reshape([value.shape[0], -1]).select(1, 0).floor().cast("int64")
    .broadcastTo([at.rows]);
}

/**
 * The shape of the sequence that has `features` and every feature of `values`, then the values
 * with that many axes.
 */
export function aligned(at: Frame, features: Shape, values: readonly Sym[]): [Shape, ...Sym[]] {
  const rank = Math.max(2 + features.length, ...values.map((x) => x.rank));
  const ranked = values.map((x) => x.toRank(rank));
  const own = [...features, ...Array<number>(rank - 2 - features.length).fill(1)];
  const all = broadcastShapes([own, ...ranked.map((x) => x.shape.slice(2))]);
  return [[at.rows, at.steps, ...all], ...ranked];
}

/** `aligned`, for parameters that may change from step to step. */
export function resolve(at: Frame, features: Shape, ...parameters: Varying[]): [Shape, ...Sym[]] {
  return aligned(at, features, parameters.map((parameter) => valueOf(at, parameter)));
}

/** Numbers worked out while tracing, as a float32 tensor. */
export function table(values: ArrayLike<number>, shape: Shape): Sym {
  return constant({ dtype: "float32", shape, data: new Float32Array(values) });
}

/** As `table`, in float64. */
export function doubles(data: Float64Array, shape: Shape): Sym {
  return constant({ dtype: "float64", shape, data });
}

export function single(x: Sym): Sym {
  return x.cast("float32");
}

/** Lines `[rows * features, steps]` as the sequence `shape`. */
export function fromLines(lines: Sym, shape: Shape): Sym {
  return lines.reshape([...shape.toSpliced(1, 1), shape[1]]).moveAxis(-1, 1);
}

/** `x` between its steps: `fraction` of the way from `index` to `next`, along axis 1. */
export function interpolated(x: Sym, index: Sym, next: Sym, fraction: Sym): Sym {
  const before = x.takeAlong(index, 1);
  return before.add(x.takeAlong(next, 1).sub(before).mul(fraction));
}
