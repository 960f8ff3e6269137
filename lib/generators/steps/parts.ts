/** Steps that cut fields and join them. */
import * as z from "zod";
import { demand } from "../../errors.ts";
import { concat, full, type Span, type Sym } from "../../graph/mod.ts";
import { placeOf } from "../../ops/indexing.ts";
import { chunkSpans, splitSpans } from "../../ops/slicing.ts";
import { type Axis, BATCH, repeat, SEQ } from "../../ops/torch.ts";
import type { Target } from "../../registry/mod.ts";
import { formatShape, sameShape } from "../../tensor/tensor.ts";
import { type Fields, mapFields } from "../kinds.ts";
import type { Motion } from "../motion.ts";
import { count, integer, natural, text } from "../params.ts";
import { ALONG, replaceFields, step, untimed } from "./define.ts";

/** Each part is a field, and an output of the model. */
const MAX_PARTS = 4096;

/** `x` with missing rows added, up to `rows`. */
function padded(x: Sym, rows: number): Sym {
  const shape = x.shape.with(BATCH, rows - x.shape[BATCH]);
  if (shape[BATCH] === 0) return x;
  return concat([x, full(shape, 0, x.dtype).maskedWhere(full(shape, true))], BATCH);
}

/** Each field as `FIELD_0`, `FIELD_1`, ... Fields share their rows, so short ones are padded. */
function cut(fields: Fields, axis: Axis, spansOf: (length: number) => Span[]): Fields {
  return replaceFields(fields, (x, name) => {
    const spans = spansOf(x.shape[axis]);
    demand(
      spans.length <= MAX_PARTS,
      [],
      `would make ${spans.length} fields of "${name}"; the limit is ${MAX_PARTS}`,
    );
    const longest = Math.max(...spans.map(({ length }) => length));
    return spans.map(({ start, length }, i) => {
      const part = x.slice(axis, start, start + length);
      return [`${name}_${i}`, axis === BATCH ? padded(part, longest) : part];
    });
  });
}

/** A refusal gives the shapes of a row, as the rows of a tile mean nothing to the user. */
function joined(fields: Fields, axis: Axis): Sym {
  const parts = [...fields.values()];
  const others = parts.map((x) => x.shape.with(axis, 0));
  const rows = [...fields].map(([name, x]) => `${name} ${formatShape(x.shape.slice(1))}`);
  demand(
    others.every((shape) => sameShape(shape, others[0])),
    [],
    `cannot join fields whose rows have the shapes ${rows.join(", ")}`,
  );
  return concat(parts, axis);
}

/** A bound below 0 counts from the end of each row's own steps. */
function sliceMotion(start: number, stop: number | null): Motion {
  if (start < 0) return { kind: "picks", fromEnd: stop === null || stop < 0 };
  return { kind: "picks", dropsLast: Math.max(0, -(stop ?? 0)) };
}

export function partSteps(axis: Axis): Target[] {
  const along = ALONG[axis];
  const place = axis === BATCH ? "row of each batch" : "time step";
  return [
    step("slicing", "slice", axis, {
      doc: `Python's \`[start:stop:step]\` ${along}`,
      params: () => ({
        start: integer.nullable().default(0),
        stop: integer.nullable().default(null),
        step: count.default(1),
      }),
      example: { stop: 2n },
      motion: ({ start, stop }) => sliceMotion(start ?? 0, stop),
      build: ({ start, stop, step }, _at, fields) =>
        mapFields(fields, (x) => x.slice(axis, start ?? 0, stop ?? undefined, step)),
    }),
    step("slicing", "select", axis, {
      doc: `One ${place}`,
      params: () => ({ index: integer.describe("From the end if negative") }),
      motion: ({ index }) => ({ kind: "picks", fromEnd: index < 0 }),
      build({ index }, at, fields): Fields {
        const chosen = mapFields(
          fields,
          (x) => x.select(axis, placeOf(index, x.shape[axis], "index")),
        );
        return axis === BATCH ? mapFields(chosen, (x) => x.unsqueeze(BATCH)) : untimed(chosen, at);
      },
    }),
    step("slicing", "chunk", axis, {
      doc: `Cuts each field ${along} into up to \`chunks\` fields: \`FIELD_0\`, \`FIELD_1\`, ...`,
      params: () => ({ chunks: count.max(MAX_PARTS) }),
      motion: () => ({ kind: "picks" }),
      build: ({ chunks }, _at, fields) => cut(fields, axis, (length) => chunkSpans(length, chunks)),
    }),
    step("slicing", "split", axis, {
      doc: `Cuts each field ${along} into fields of given sizes: \`FIELD_0\`, \`FIELD_1\`, ...`,
      params: () => ({
        split_size_or_sections: z.union([count, z.array(natural).min(1)])
          .describe("The size of every part, or a list of sizes that add up to the axis's length"),
      }),
      example: { split_size_or_sections: 2n },
      motion: () => ({ kind: "picks" }),
      build: ({ split_size_or_sections: sizes }, _at, fields) =>
        cut(fields, axis, (length) => splitSpans(length, sizes, "split_size_or_sections")),
    }),
    step("joining", "cat", axis, {
      doc: `Joins the fields ${along} into one`,
      params: () => ({
        output_key: text.min(1).optional().describe(
          "The result's name; by default the first field's",
        ),
      }),
      motion: () => ({ kind: "joins" }),
      build: ({ output_key: name }, _at, fields) =>
        new Map([[name ?? [...fields.keys()][0], joined(fields, axis)]]),
    }),
  ];
}

export const repeatStep: Target = step("joining", "repeat", SEQ, {
  doc: "The whole sequence, `repeats` times over",
  params: () => ({ repeats: natural }),
  motion: () => ({ kind: "repeats" }),
  build: ({ repeats }, _at, fields) => mapFields(fields, (x) => repeat(x, repeats)),
});
