/** Splits a graph into a kernel that makes its draws, and the ONNX model that takes them. */
import { encode, feed, Sym } from "../../graph/mod.ts";
import { needsOf, type Node, reachable } from "../../graph/node.ts";
import { jittered } from "../portable/jitter.ts";
import { portable } from "../portable/rewrite.ts";
import { type Device, type FusedModel, isGpu } from "../session.ts";
import { branchesOf, routeOf, wantedRunsOf } from "./branches.ts";
import { link } from "./link.ts";
import { type Term, termsOf } from "./terms.ts";

/**
 * Spreading a draw over more values is a generator's math, and is left to ONNX Runtime. But on the
 * CPU it is slow to broadcast along short runs, so the kernel takes those.
 */
const MAX_GROWTH = { cpu: 32, cuda: 1 };
/** A tile whose draws take more than this is too much for WebAssembly's 32-bit addresses. */
const MAX_BYTES = 2 ** 31;

/** The kernel rounds alike on every CPU, so only what is left to ONNX Runtime is made portable. */
function encodeFor(results: readonly Sym[], device: Device): FusedModel {
  return encode(device === "portable" ? portable(results) : results, { gpu: isGpu(device) });
}

/** A model that gives the values of `results`. */
export function fuse(results: readonly Sym[], device: Device): FusedModel {
  const [kind, trial] = device.split(":");
  if (kind === "jitter") return fuse(jittered(results, Number(trial)), "cpu");
  const gpu = isGpu(device);
  const roots = results.flatMap((x) => x.mask ? [x.node, x.mask.node] : x.node);
  const nodes = reachable(roots);
  if (!nodes.some(({ source }) => source?.kind === "bits")) return encodeFor(results, device);

  const flags = gpu ? [] : wantedRunsOf(nodes);
  const terms = termsOf(nodes, gpu ? MAX_GROWTH.cuda : MAX_GROWTH.cpu, flags);
  const isDrawn = (node: Node): boolean => terms.get(node)?.random ?? false;
  const left = reachable(roots, (node) => isDrawn(node) ? [] : needsOf(node));
  const termsIn = (list: readonly Node[]): Term[] => list.flatMap((x) => terms.get(x) ?? []);
  // A GPU's tiles are too large to skip much, and its tests might round otherwise than the CPU's.
  const branches = branchesOf(roots, gpu ? [] : left, flags);
  const { kernel, addresses } = link(termsIn(left.filter(isDrawn)), {
    always: termsIn(branches.always),
    branches: branches.needed.map(termsIn),
  });
  if (kernel.end > MAX_BYTES) return encodeFor(results, device);

  // The kernel's results are fed under names that no field can have.
  const drawn = new Map<string, number>();
  const renewed = new Map<Node, Node>();
  const allRenewed = (list: readonly Node[]): Node[] => list.map((x) => renewed.get(x)!);
  const addressOf = (node: Node): number => addresses.get(terms.get(node)!)!;
  for (const node of left) {
    const { inputs, body } = node;
    if (isDrawn(node)) {
      const name = `\0draw at ${addressOf(node)}`;
      drawn.set(name, addressOf(node));
      renewed.set(node, feed(name, node).node);
    } else if (needsOf(node).length > 0) {
      const newBody = body && { ...body, results: allRenewed(body.results) };
      renewed.set(node, { ...node, inputs: allRenewed(inputs), body: newBody });
    } else renewed.set(node, node);
  }

  const isFinished = (x: Sym): boolean => !gpu && !x.mask && isDrawn(x.node);
  const symOf = ({ node, mask }: Sym): Sym => new Sym(renewed.get(node)!, mask && symOf(mask));
  const unfinished = results.filter((x) => !isFinished(x));
  const model = encodeFor(unfinished.map(symOf), device);
  const finished = results.flatMap((x, place) =>
    isFinished(x) ? [{ place, at: addressOf(x.node), dtype: x.dtype, shape: x.shape }] : []
  );
  const draws = { kernel, inputs: drawn, finished };
  if (branches.indices.length === 0) return { ...model, draws };

  // ONNX Runtime's `Where` may lose the sign of a zero, which is part of a portable file's bytes.
  const routes = unfinished.map(({ node, mask }) =>
    mask || device === "portable"
      ? undefined
      : routeOf(node, branches, (x) => isDrawn(x) ? addressOf(x) : undefined)
  );
  const indices = fuse(branches.indices, device);
  const choices = { indices, tests: [...branches.tests.values()], routes };
  return { ...model, draws: { ...draws, choices } };
}
