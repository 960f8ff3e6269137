/**
 * How many rows a tile has. That depends on the graph and the device, and on a GPU on the size of
 * the whole job. Tiles start at multiples of it, so a row lies at the same place in the same buffers
 * on any thread and in any shard.
 */
import { needsOf, type Node, reachable } from "../graph/node.ts";
import { itemSize } from "../tensor/dtype.ts";
import { sizeOf } from "../tensor/tensor.ts";
import { type Device, isGpu } from "./session.ts";

/**
 * The values of a tile's widest tensor. At the least they stay in the cache from op to op, and a
 * portable graph has dozens of ops for each of the others'.
 */
const TILE_VALUES = {
  cpu: { least: 2 ** 15, most: 2 ** 17 },
  portable: { least: 2 ** 14, most: 2 ** 14 },
  cuda: { least: 2 ** 22, most: 2 ** 22 },
};
/** Within that range, the mean tensor has this many values: enough to hide the cost of an op. */
const MEAN_VALUES = 2 ** 15;
/** A recurrence or a large matrix may raise it to this. */
const MAX_TILE_VALUES = 2 ** 20;
/** But not so far that all its tensors together pass this many bytes. Few are alive at once. */
const MAX_TILE_BYTES = 2 ** 27;
/** All the random bits of a tile are alive at once, so very many draws lower its rows. */
const MAX_INPUT_BYTES = { cpu: 2 ** 25, cuda: 2 ** 27 };
/** The values that one pass of a recurrence should work on. */
const PASS_VALUES = 4096;
/** A constant matrix of more values than this is read once for so many rows. */
const LARGE_MATRIX = 2 ** 16;
const MATRIX_ROWS = 256;
/** Ops whose result is the memory of their input. */
const FREE = new Set(["Reshape", "Within"]);

function bytesOf(node: Node): number {
  return sizeOf(node.shape) * itemSize(node.dtype);
}

/** The nodes whose size grows with the rows. */
function growing(results: readonly Node[], rows: number): Set<Node> {
  const found = new Set<Node>();
  for (const node of reachable(results)) {
    const copied = node.op === "Expand" && node.shape[0] === rows && node.inputs[0].shape[0] === 1;
    const given = node.op === "Input" || node.op === "Parameter";
    if (given || copied || needsOf(node).some((x) => found.has(x))) found.add(node);
  }
  return new Set([...found, ...results]);
}

function meanSize(nodes: Set<Node>): number {
  const made = [...nodes].filter(({ op }) => !FREE.has(op));
  return made.reduce((sum, { shape }) => sum + sizeOf(shape), 1) / Math.max(1, made.length);
}

/** The passes of each scan that runs once a tile. */
function scanPasses(nodes: Set<Node>): Map<Node, number> {
  const inBodies = new Set<Node>();
  const passes = new Map<Node, number>();
  for (const node of nodes) {
    if (node.op === "Parameter" || node.inputs.some((x) => inBodies.has(x))) inBodies.add(node);
    else if (node.op === "Scan") passes.set(node, node.inputs.at(-1)!.shape[0]);
  }
  return passes;
}

function wantedRows(node: Node, nodes: Set<Node>, rows: number): number {
  if (node.body) {
    return PASS_VALUES * rows / Math.max(1, ...node.body.parameters.map((x) => sizeOf(x.shape)));
  }
  const shared = node.op === "MatMul" && node.inputs.find((x) => !nodes.has(x));
  return shared && sizeOf(shared.shape) > LARGE_MATRIX ? MATRIX_ROWS : 1;
}

/** The rows for a tile of a job of `jobRows`, judged from `results` as traced for `rows` rows. */
export function tileRows(
  results: readonly Node[],
  rows: number,
  device: Device,
  jobRows = Infinity,
): number {
  const nodes = growing(results, rows);
  let width = 4;
  let bytes = 0;
  let inputBytes = 0;
  for (const node of nodes) {
    width = Math.max(width, sizeOf(node.shape) / rows);
    if (!FREE.has(node.op)) bytes += bytesOf(node) / rows;
    if (node.op === "Input") inputBytes += bytesOf(node) / rows;
  }
  const passes = scanPasses(nodes);
  let wanted = 1;
  for (const node of nodes) {
    // A scan of a few passes costs little beside the tile's other work, however narrow it is.
    const enough = PASS_VALUES * (passes.get(node) ?? Infinity) / width;
    wanted = Math.max(wanted, Math.min(enough, wantedRows(node, nodes, rows)));
  }
  const kind = isGpu(device) ? "cuda" : "cpu";
  const { least, most } = TILE_VALUES[device === "portable" ? device : kind];
  const usual = Math.min(
    most / width,
    Math.max(least / width, MEAN_VALUES * rows / meanSize(nodes)),
  );
  const ideal = Math.max(
    1,
    usual,
    Math.min(wanted, MAX_TILE_VALUES / width, MAX_TILE_BYTES / bytes),
  );
  const allowed = Math.max(1, MAX_INPUT_BYTES[kind] / inputBytes);
  const tile = 2 ** Math.round(Math.log2(Math.min(ideal, allowed)));
  if (kind === "cpu") return tile;
  return Math.min(tile, 2 ** Math.ceil(Math.log2(Math.max(1, jobRows))));
}

/** Roughly the memory that running `results` once takes. */
export function workingBytes(results: readonly Node[]): number {
  const nodes = reachable(results);
  const total = (list: readonly Node[]): number =>
    list.reduce((sum, node) => sum + bytesOf(node), 0);
  const largest = nodes.reduce((most, node) => Math.max(most, bytesOf(node)), 0);
  return total(nodes.filter((node) => node.op === "Input")) + 3 * largest + 3 * total(results);
}
