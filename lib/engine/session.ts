import { messageOf, RunError } from "../errors.ts";
import { maskName } from "../graph/build.ts";
import type { Model, ModelOutput } from "../graph/model.ts";
import type { Type } from "../graph/node.ts";
import { type BitsRequest, fillBits, scratch } from "../random/bits.ts";
import { allocate, bytesOf, copyBytes, type Data, view } from "../tensor/dtype.ts";
import { sizeOf, type Tensor } from "../tensor/tensor.ts";
import { cudaFault, type DeviceFault } from "./cuda.ts";
import { copyRouted, type Route, takenBranches, type Test } from "./kernel/choices.ts";
import { type Kernel, LoadedKernel } from "./kernel/run.ts";
import { NativeSession, type Port } from "./native/session.ts";
import { unifyNaNs } from "./portable/nan.ts";

/** `portable` and `jitter:N` are the CPU, with the graph rewritten. Only checks of files use jitter. */
export type Device = "cpu" | "portable" | `jitter:${number}` | `cuda:${number}`;

export function isGpu(device: Device): boolean {
  return device.startsWith("cuda");
}

/** The tensors for a graph's `feed`s, by name. */
export type Feeds = ReadonlyMap<string, Tensor>;

/** A model whose draws, if it has any, come from a kernel. */
export interface FusedModel extends Model {
  readonly draws?: {
    readonly kernel: Kernel;
    /** Where the kernel leaves each feed that it makes. */
    readonly inputs: ReadonlyMap<string, number>;
    /** The results that need nothing more, each with its place among all the results. */
    readonly finished: readonly (Type & { readonly place: number; readonly at: number })[];
    readonly choices?: {
      /** Gives what the tests read. */
      readonly indices: FusedModel;
      /** One for each of the kernel's branches. */
      readonly tests: readonly Test[];
      /** One for each output of the model. */
      readonly routes: readonly Route[];
    };
  };
}

export function deviceError(device: Device, fault: DeviceFault, cause?: unknown): RunError {
  return new RunError(`${device} cannot be used: ${fault.reason}`, {
    key: ["device"],
    hint: `${fault.hint}, or use device=cpu`,
    cause,
  });
}

function fed(feeds: Feeds, name: string): Data {
  const data = feeds.get(name)?.data ??
    [...feeds].find(([key]) => maskName(key) === name)?.[1].mask;
  if (!data) throw new Error(`Cannot run the model: nothing is fed for "${name}"`);
  return data;
}

function drawnAt(at: number, { dtype, shape }: Type): Data {
  return view(dtype, scratch.memory.buffer, at, sizeOf(shape));
}

function portsOf({ name, mask, dtype, shape, stored }: ModelOutput): Port[] {
  const values = { name, dtype, shape: stored?.[0] ?? shape };
  return mask ? [values, { name: mask, dtype: "bool", shape: stored?.[1] ?? shape }] : [values];
}

/** A model loaded on a device. */
export class Session {
  /** There is none where the kernel does all the work. */
  readonly #native?: NativeSession;
  readonly #kernel?: LoadedKernel;
  readonly #indices?: Session;
  readonly #bits: BitsRequest[];
  /** The model's outputs and the finished draws, in the order of the results. */
  readonly #results: (Type & { readonly mask?: string; readonly at?: number })[];
  readonly #firstRow = new BigInt64Array(1);
  #chosen?: Tensor[];

  constructor(readonly model: FusedModel, private readonly device: Device = "cpu") {
    const { bytes, inputs, outputs, draws } = model;
    const gpu = isGpu(device) ? Number(device.slice("cuda:".length)) : undefined;
    if (outputs.length > 0) {
      this.#native = new NativeSession(bytes, inputs, outputs.flatMap(portsOf), gpu);
    }
    this.#indices = draws?.choices && new Session(draws.choices.indices);
    this.#kernel = draws && new LoadedKernel(draws.kernel);
    this.#bits = inputs.flatMap(({ source, shape: [rows, count] }) =>
      source.kind === "bits" ? [{ source, rows, count }] : []
    );
    this.#results = [...outputs];
    for (const draw of draws?.finished ?? []) this.#results.splice(draw.place, 0, draw);
  }

  /** As the constructor, with failures put in plain words. */
  static open(model: FusedModel, device: Device = "cpu"): Session {
    try {
      return new Session(model, device);
    } catch (cause) {
      if (isGpu(device)) throw deviceError(device, cudaFault(cause), cause);
      throw new RunError(`ONNX Runtime cannot load the model: ${messageOf(cause)}`, { cause });
    }
  }

  /** Room for the results from number `first` on. */
  allocate(first = 0): Tensor[] {
    return this.#results.slice(first).map(({ dtype, shape, mask }) => {
      const tensor = { dtype, shape, data: allocate(dtype, sizeOf(shape)) };
      return mask ? { ...tensor, mask: new Uint8Array(sizeOf(shape)) } : tensor;
    });
  }

  /** The results for the rows from `firstRow` on, each in memory of its own. */
  run(feeds?: Feeds, firstRow = 0): Tensor[] {
    const results = this.allocate();
    this.fill(results, feeds, firstRow);
    return results;
  }

  /** As `run`, into tensors of the results' sizes. */
  fill(results: readonly Tensor[], feeds: Feeds = new Map(), firstRow = 0): void {
    const { choices, finished = [] } = this.model.draws ?? {};
    const indices = this.#choose(firstRow);
    this.#kernel?.run(firstRow, takenBranches(choices?.tests ?? [], indices), indices);
    for (const draw of finished) {
      copyBytes(bytesOf(drawnAt(draw.at, draw)), bytesOf(results[draw.place].data));
    }
    const outputs = results.filter((_, i) => this.#results[i].at === undefined);
    const isDone = choices ? copyRouted(choices.routes, indices, outputs) : outputs.length === 0;
    if (!isDone) this.#runModel(outputs, feeds, firstRow);
    if (this.device === "portable") results.forEach(unifyNaNs);
  }

  close(): void {
    this.#native?.close();
    this.#indices?.close();
  }

  /** What the tests of the kernel's branches read. */
  #choose(firstRow: number): Int32Array[] {
    if (!this.#indices) return [];
    this.#chosen ??= this.#indices.allocate();
    this.#indices.fill(this.#chosen, undefined, firstRow);
    return this.#chosen.map(({ data }) => data as Int32Array);
  }

  #runModel(outputs: readonly Tensor[], feeds: Feeds, firstRow: number): void {
    const bits = fillBits(this.#bits, firstRow).values();
    this.#firstRow[0] = BigInt(firstRow);
    const inputs = this.model.inputs.map((input): Data => {
      const { source } = input;
      if (source.kind === "bits") return bits.next().value!;
      if (source.kind === "first_row") return this.#firstRow;
      const at = this.model.draws?.inputs.get(source.name);
      return at === undefined ? fed(feeds, source.name) : drawnAt(at, input);
    });
    const arrays = outputs.flatMap(({ data, mask }) => mask ? [data, mask] : [data]);
    try {
      this.#native!.run(inputs, arrays);
    } catch (cause) {
      throw isGpu(this.device) ? deviceError(this.device, cudaFault(cause), cause) : cause;
    }
  }
}
