/** Steps that pick and reorder rows or time steps. */
import { demand } from "../../errors.ts";
import { constant, iota, type Sym } from "../../graph/mod.ts";
import {
  indexSelect,
  ORDER_BITS,
  permutationOf,
  placesOf,
  randomOrder,
} from "../../ops/indexing.ts";
import { type Axis, BATCH } from "../../ops/torch.ts";
import type { Target } from "../../registry/mod.ts";
import type { Frame } from "../frame.ts";
import { type Fields, mapFields } from "../kinds.ts";
import { tensor } from "../params.ts";
import { ALONG, step } from "./define.ts";

/** A permutation of `length` for each batch: `[length]`, or `[rows, length]` if a tile has several. */
function batchOrder(at: Frame, length: number): Sym {
  const { rows, batchSize } = at;
  const stream = at.oncePerBatch().random;
  const shape = [2, length];
  if (batchSize % rows === 0) {
    // After a step that changed the rows, a draw counts its own rows: here, one for each batch.
    const { counter } = stream;
    const once = counter.formerRows ? { ...counter, every: 1 } : counter;
    const bits = stream.counted(once, 1).bits(shape, ORDER_BITS);
    return randomOrder(bits).squeeze(0);
  }
  // Sorting is slow, so it is done for one row of each batch that the tile may touch.
  const batches = Math.ceil((rows - 1) / batchSize) + 1;
  const samples = iota(batches).mul(batchSize).minimum(rows - 1);
  const batchStart = iota(rows).sub(at.position());
  const batch = batchStart.add(batchSize - 1).quotient(batchSize);
  const bits = stream.bits(shape, ORDER_BITS).take(samples, 0);
  return randomOrder(bits).take(batch, 0);
}

function shuffled(fields: Fields, axis: Axis, at: Frame): Fields {
  const lengths = [...new Set(fields.values().map((x) => x.shape[axis]))];
  demand(
    lengths.length === 1,
    [],
    `cannot give one order to fields of ${lengths.join(" and ")} steps`,
  );
  if (lengths[0] < 2) return fields;
  const order = batchOrder(at, lengths[0]);
  return mapFields(fields, (x) => indexSelect(x, axis, order));
}

/** `places`, which may hold a list for each row of a batch, as the rows of a tile need it. */
function forTile(places: Sym, at: Frame): Sym {
  if (places.rank === 1 || at.rows === at.batchSize) return places;
  const [lists] = places.shape;
  demand(
    lists === at.batchSize,
    "index",
    `has ${lists} lists, for a batch of ${at.batchSize} rows`,
  );
  return places.take(at.position(), 0);
}

export function orderSteps(axis: Axis): Target[] {
  const along = ALONG[axis];
  const reversed = Array.from({ length: axis === BATCH ? 4 : 12 }, (_, i) => BigInt(i)).reverse();
  return [
    step("indexing", "index_select", axis, {
      doc: `The places \`index\` ${along}, in that order`,
      params: () => ({
        index: axis === BATCH
          ? tensor
          : tensor.describe("A list, or a list for each row of a batch"),
      }),
      example: { index: [2n, 0n] },
      motion: ({ index }) => ({ kind: "picks", fromEnd: index.data.every((place) => place < 0) }),
      build: ({ index }, at, fields) =>
        mapFields(fields, (x) => {
          const places = constant(placesOf(index, x.shape[axis], "index", axis + 1));
          return indexSelect(x, axis, forTile(places, at));
        }),
    }),
    step("permutation", "permute", axis, {
      doc: `Reorders ${along}: place \`i\` gets what was at \`permutation[i]\``,
      params: () => ({ permutation: tensor }),
      example: { permutation: reversed },
      motion: () => ({ kind: "permutes" }),
      build: ({ permutation }, _at, fields) =>
        mapFields(fields, (x) => x.take(constant(permutationOf(permutation, x.shape[axis])), axis)),
    }),
    step("permutation", "shuffle", axis, {
      doc: `A random order ${along}, drawn once a batch and shared by the fields`,
      motion: () => ({ kind: "permutes" }),
      build: (_, at, fields) => shuffled(fields, axis, at),
    }),
  ];
}
