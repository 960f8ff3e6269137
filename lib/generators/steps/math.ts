/** Steps that compute along an axis: reductions, running totals and sorts. */
import { sort } from "../../ops/sort.ts";
import { type Axis, BATCH, listed, reduce, type Reduction } from "../../ops/torch.ts";
import { cumprod, cumsum } from "../../ops/totals.ts";
import type { Target } from "../../registry/mod.ts";
import { type Fields, mapFields } from "../kinds.ts";
import { flag } from "../params.ts";
import { widened } from "../precision.ts";
import { ALONG, step, untimed, withIndices } from "./define.ts";

const PLACE = ", with its place in `FIELD_indices`";

/** What each reduction gives: the words before and after the axis. */
const REDUCTIONS: Readonly<Record<Reduction, readonly [string, string?]>> = {
  amax: ["The greatest value"],
  amin: ["The least value"],
  argmax: ["The place of the first greatest value"],
  argmin: ["The place of the first least value"],
  max: ["The greatest value", PLACE],
  mean: ["The mean"],
  median: ["The lower median", PLACE],
  min: ["The least value", PLACE],
  prod: ["The product"],
  sum: ["The sum"],
};

function reduction(name: Reduction, axis: Axis): Target {
  const [what, more = ""] = REDUCTIONS[name];
  return step("reduction", name, axis, {
    doc: `${what} ${ALONG[axis]}${more}`,
    params: () => ({
      keepdim: flag.default(false).describe(
        axis === BATCH ? "A batch gives one row either way" : "Keep the axis, with length 1",
      ),
    }),
    motion: () => ({ kind: "reduces" }),
    build({ keepdim }, at, fields): Fields {
      const kept = keepdim || axis === BATCH;
      const reduced = withIndices(
        fields,
        (x) => reduce(name, name === "mean" ? widened(x, at) : x, axis, kept),
      );
      return kept ? reduced : untimed(reduced, at);
    },
  });
}

function sortParams(): Record<"descending" | "stable", ReturnType<typeof flag.default>> {
  return {
    descending: flag.default(false),
    stable: flag.default(false).describe("Equal values keep their order either way"),
  };
}

export function mathSteps(axis: Axis): Target[] {
  return [
    ...Object.keys(REDUCTIONS).map((name) => reduction(name as Reduction, axis)),
    step("math", "cumsum", axis, {
      doc: `The running sum ${ALONG[axis]}`,
      motion: () => ({ kind: "stays" }),
      build: (_, _at, fields) => mapFields(fields, (x) => cumsum(x, axis)),
    }),
    step("math", "cumprod", axis, {
      doc: `The running product ${ALONG[axis]}`,
      motion: () => ({ kind: "stays" }),
      build: (_, _at, fields) => mapFields(fields, (x) => cumprod(x, axis)),
    }),
    step("comparison", "sort", axis, {
      doc: `The values in order ${ALONG[axis]}, with their old places in \`FIELD_indices\``,
      params: sortParams,
      motion: () => ({ kind: "sorts" }),
      build: ({ descending }, _at, fields) =>
        withIndices(fields, (x) => listed(sort(x, axis, descending))),
    }),
    step("comparison", "argsort", axis, {
      doc: `The places that put the values in order ${ALONG[axis]}`,
      params: sortParams,
      motion: () => ({ kind: "sorts" }),
      build: ({ descending }, _at, fields) =>
        mapFields(fields, (x) => sort(x, axis, descending).indices),
    }),
  ];
}
