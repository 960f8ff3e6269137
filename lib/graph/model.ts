import type { Shape } from "../tensor/tensor.ts";
import { Lowering, type ModelInput } from "./lower.ts";
import type { Type } from "./node.ts";
import { serialize } from "./protobuf.ts";
import { withSkips } from "./skip.ts";
import { inStages, type StageSizes } from "./stages.ts";
import type { Sym } from "./sym.ts";

/** A result of a model: the name of its ONNX output, and of its mask's where it has one. */
export interface ModelOutput extends Type {
  readonly name: string;
  readonly mask?: string;
  /** The shapes that the output and its mask have in the model, if they may not be `shape`. */
  readonly stored?: readonly Shape[];
}

/** An encoded graph, with what it takes to run it. Plain data, so it can be posted to a worker. */
export interface Model {
  readonly bytes: Uint8Array;
  readonly inputs: readonly ModelInput[];
  readonly outputs: readonly ModelOutput[];
}

export interface EncodeOptions {
  /** Names for the outputs, which then also have their true shapes, at the cost of a copy. */
  readonly names?: readonly string[];
  /** The model's `metadata_props`, given its inputs. */
  readonly metadata?: (inputs: readonly ModelInput[]) => Record<string, string>;
  /** A model with `names` is for other programs to read, and is never cut into stages. */
  readonly stageSizes?: StageSizes;
  /** Whether to take the forms that suit a GPU. They round differently. */
  readonly gpu?: boolean;
}

export function encode(
  results: readonly Sym[],
  { names, metadata, gpu, stageSizes }: EncodeOptions = {},
): Model {
  const lowering = new Lowering(gpu);
  const nodes = withSkips(results.flatMap((x) => x.mask ? [x.node, x.mask.node] : x.node));
  const outputs = results.map((x, i): ModelOutput => {
    const name = names?.[i] ?? `output_${i}`;
    const mask = x.mask && `${name}.mask`;
    const stored = (mask ? [name, mask] : [name])
      .map((port) => lowering.output(port, nodes.shift()!, names !== undefined));
    return { name, mask, dtype: x.dtype, shape: x.shape, stored };
  });
  const { inputs } = lowering;
  const graph = names ? lowering.graph : inStages(lowering.graph, stageSizes);
  return { bytes: serialize(graph, metadata?.(inputs)), inputs, outputs };
}
