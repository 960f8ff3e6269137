/**
 * The time that ONNX Runtime takes to load a graph grows with the square of its operations, but it
 * plans each body apart. So a large graph is cut into stages, each the body of a loop of one pass.
 */
import { fromValues } from "../tensor/tensor.ts";
import type { Graph, Operation } from "./protobuf.ts";

/** A graph of up to `whole` operations is left as it is, and a larger one gets stages of `stage`. */
export interface StageSizes {
  readonly whole: number;
  readonly stage: number;
}

const SIZES: StageSizes = { whole: 3000, stage: 500 };

/** The names that an operation reads, in its body too. */
function namesRead({ inputs, body }: Operation): readonly string[] {
  return body ? [...inputs, ...body.operations.flatMap(namesRead)] : inputs;
}

/** For each name, the stages that read it. What follows the stages counts as one more. */
function readersOf(stages: readonly Operation[][], results: string[]): Map<string, Set<number>> {
  const reads = [...stages.map((operations) => operations.flatMap(namesRead)), results];
  const readers = new Map<string, Set<number>>();
  for (const [stage, names] of reads.entries()) {
    for (const name of names) readers.set(name, (readers.get(name) ?? new Set()).add(stage));
  }
  return readers;
}

function renamed(operation: Operation, rename: (name: string) => string): Operation {
  const { inputs, outputs, body } = operation;
  return {
    ...operation,
    inputs: inputs.map(rename),
    outputs: outputs.map(rename),
    body: body && { ...body, operations: body.operations.map((x) => renamed(x, rename)) },
  };
}

/** Operations that run `operations` once, and give the values `results` under their own names. */
function inLoop(
  name: string,
  { operations, constants }: Pick<Graph, "operations" | "constants">,
  results: readonly string[],
): Operation[] {
  const leaving = new Set(results);
  const inside = (value: string): string => leaving.has(value) ? `${value}/inside` : value;
  const given = [`${name}/going`, ...results.map(inside)];
  const copies = given.map((x) => ({ op: "Identity", inputs: [x], outputs: [`${x}/out`] }));
  const body: Graph = {
    operations: [...operations.map((x) => renamed(x, inside)), ...copies],
    constants,
    inputs: [
      { name: `${name}/pass`, dtype: "int64", shape: [] },
      { name: `${name}/going`, dtype: "bool", shape: [] },
    ],
    outputs: given.map((x) => ({ name: `${x}/out` })),
  };
  const stacked = results.map((x) => `${x}/stacked`);
  return [
    { op: "Loop", inputs: ["/once", "/true"], outputs: stacked, body },
    ...results.map((x, i) => ({ op: "Squeeze", inputs: [stacked[i], "/first"], outputs: [x] })),
  ];
}

/** `graph` and its bodies, each in stages if it is large. `path` makes the new names unique. */
function cut(graph: Graph, sizes: StageSizes, path: string): Graph {
  const all = graph.operations.map((operation, i) => {
    const { body } = operation;
    return body ? { ...operation, body: cut(body, sizes, `${path}/body${i}`) } : operation;
  });
  if (all.length <= sizes.whole) return { ...graph, operations: all };

  const count = Math.ceil(all.length / sizes.stage);
  const stages = Array.from(
    { length: count },
    (_, i) => all.slice(i * sizes.stage, (i + 1) * sizes.stage),
  );
  const readers = readersOf(stages, graph.outputs.map(({ name }) => name));
  const shared: Graph["constants"] = new Map();
  const own = stages.map((): Graph["constants"] => new Map());
  for (const [name, tensor] of graph.constants) {
    const [stage, other] = readers.get(name) ?? [];
    const home = stage !== undefined && other === undefined ? own[stage] : shared;
    home.set(name, tensor);
  }
  const operations = stages.flatMap((operations, stage) => {
    const isReadLater = (name: string): boolean =>
      [...readers.get(name) ?? []].some((reader) => reader > stage);
    const results = operations.flatMap(({ outputs }) => outputs).filter(isReadLater);
    if (results.length === 0) return [];
    return inLoop(`${path}/stage${stage}`, { operations, constants: own[stage] }, results);
  });
  return { ...graph, operations, constants: shared };
}

function isLarge({ operations }: Graph, sizes: StageSizes): boolean {
  if (operations.length > sizes.whole) return true;
  return operations.some(({ body }) => body && isLarge(body, sizes));
}

/** A graph that gives the same values as `graph`, and loads in a time in proportion to its size. */
export function inStages(graph: Graph, sizes: StageSizes = SIZES): Graph {
  if (!isLarge(graph, sizes)) return graph;
  const staged = cut(graph, sizes, "");
  const constants = new Map(staged.constants)
    .set("/once", fromValues([1], "int64", []))
    .set("/true", fromValues([true], "bool", []))
    .set("/first", fromValues([0], "int64"));
  return { ...staged, constants };
}
