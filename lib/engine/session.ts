import { messageOf, RunError } from "../errors.ts";
import { maskName } from "../graph/build.ts";
import type { Model } from "../graph/model.ts";
import type { Type } from "../graph/node.ts";
import { type BitsRequest, fillBits, scratch } from "../random/bits.ts";
import { type Data, view } from "../tensor/dtype.ts";
import { sizeOf, type Tensor } from "../tensor/tensor.ts";
import { cudaFault, type DeviceFault } from "./cuda.ts";
import { type Route, routed, takenBranches, type Test } from "./kernel/choices.ts";
import { type Kernel, LoadedKernel } from "./kernel/run.ts";
import { unifyNaNs } from "./portable/nan.ts";
import {
  createNativeSession,
  LOG_LEVEL,
  type NativeSession,
  type NativeTensor,
} from "./runtime.ts";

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

function sessionOptions(device: Device): object {
  return {
    executionProviders: [
      ...isGpu(device) ? [{ name: "cuda", deviceId: Number(device.slice("cuda:".length)) }] : [],
      "cpu",
    ],
    // Threads inside a kernel would split buffers, and so change how their values round.
    intraOpNumThreads: 1,
    interOpNumThreads: 1,
    // Constant folding, without the fusions that would change the arithmetic.
    graphOptimizationLevel: "basic",
    logSeverityLevel: LOG_LEVEL,
  };
}

function fed(feeds: Feeds, name: string): Data {
  const data = feeds.get(name)?.data ??
    [...feeds].find(([key]) => maskName(key) === name)?.[1].mask;
  if (!data) throw new Error(`Cannot run the model: nothing is fed for "${name}"`);
  // The addon takes float16 only as its bits.
  const { buffer, byteOffset, length } = data;
  return data instanceof Float16Array ? view("uint16", buffer, byteOffset, length) : data;
}

function drawnAt(at: number, { dtype, shape }: Type): Data {
  return view(dtype, scratch.memory.buffer, at, sizeOf(shape));
}

/** Whether `tensor` lies in the kernel's memory. */
export function isLent({ data }: Tensor): boolean {
  return data.buffer === scratch.memory.buffer;
}

/** A model loaded on a device. */
export class Session {
  /** Rejects if the model could not be loaded. `run` need not wait for it. */
  readonly loaded: Promise<void>;
  /** There is none where the kernel does all the work. */
  readonly #native?: NativeSession;
  readonly #kernel?: LoadedKernel;
  readonly #indices?: Session;
  readonly #fetches: Record<string, null> = {};
  readonly #bits: BitsRequest[];

  constructor(readonly model: FusedModel, private readonly device: Device = "cpu") {
    const { buffer, byteOffset, byteLength } = model.bytes;
    if (model.outputs.length > 0) this.#native = createNativeSession();
    const loading = this.#native?.loadModel(buffer, byteOffset, byteLength, sessionOptions(device));
    this.#indices = model.draws?.choices && new Session(model.draws.choices.indices);
    this.loaded = Promise.all([loading, this.#indices?.loaded]).then(() => {});
    this.#kernel = model.draws && new LoadedKernel(model.draws.kernel);
    this.#bits = model.inputs.flatMap(({ source, shape: [rows, count] }) =>
      source.kind === "bits" ? [{ source, rows, count }] : []
    );
    for (const { name, mask } of model.outputs) {
      this.#fetches[name] = null;
      if (mask) this.#fetches[mask] = null;
    }
  }

  static async open(model: FusedModel, device: Device = "cpu"): Promise<Session> {
    try {
      const session = new Session(model, device);
      await session.loaded;
      return session;
    } catch (cause) {
      if (isGpu(device)) throw deviceError(device, cudaFault(cause), cause);
      throw new RunError(`ONNX Runtime cannot load the model: ${messageOf(cause)}`, { cause });
    }
  }

  /** The model's outputs, each in memory of its own, for the rows from `firstRow` on. */
  run(feeds: Feeds = new Map(), firstRow = 0): Tensor[] {
    return this.lend(feeds, firstRow).map((tensor) =>
      isLent(tensor) ? { ...tensor, data: tensor.data.slice() } : tensor
    );
  }

  /** As `run`, but the outputs that are `isLent` last only until this thread next draws. */
  lend(feeds: Feeds = new Map(), firstRow = 0): Tensor[] {
    const chosen = this.#indices?.run(undefined, firstRow) ?? [];
    const indices = chosen.map(({ data }) => data as Int32Array);
    this.#kernel?.run(firstRow, takenBranches(this.model.draws?.choices?.tests ?? [], indices));
    const results = this.#routed(indices) ?? this.#runModel(feeds, firstRow);
    for (const { place, at, dtype, shape } of this.model.draws?.finished ?? []) {
      results.splice(place, 0, { dtype, shape, data: drawnAt(at, { dtype, shape }) });
    }
    if (this.device === "portable") results.forEach(unifyNaNs);
    return results;
  }

  close(): void {
    this.#native?.dispose();
    this.#indices?.close();
  }

  /** The model's outputs, if this tile needs no math for any of them. */
  #routed(indices: readonly Int32Array[]): Tensor[] | undefined {
    const routes = this.model.draws?.choices?.routes ?? [];
    const results: Tensor[] = [];
    for (const [i, output] of this.model.outputs.entries()) {
      const tensor = routes[i] === undefined ? undefined : routed(routes[i], output, indices);
      if (!tensor) return undefined;
      results.push(tensor);
    }
    return results;
  }

  #runModel(feeds: Feeds, firstRow: number): Tensor[] {
    const bits = fillBits(this.#bits, firstRow).values();
    const inputs: Record<string, NativeTensor> = {};
    for (const input of this.model.inputs) {
      const { name, source, dtype, shape } = input;
      let data: Data;
      if (source.kind === "bits") data = bits.next().value!;
      else if (source.kind === "feed") {
        const at = this.model.draws?.inputs.get(source.name);
        data = at === undefined ? fed(feeds, source.name) : drawnAt(at, input);
      } else data = BigInt64Array.of(BigInt(firstRow));
      inputs[name] = { type: dtype, data, dims: shape, location: "cpu" };
    }
    const results = this.#runNative(inputs);
    return this.model.outputs.map(({ name, mask, dtype, shape }) => {
      const { buffer, byteOffset, length } = results[name].data;
      const tensor = { dtype, shape, data: view(dtype, buffer, byteOffset, length) };
      return mask ? { ...tensor, mask: results[mask].data as Uint8Array } : tensor;
    });
  }

  #runNative(inputs: Record<string, NativeTensor>): Record<string, NativeTensor> {
    try {
      return this.#native!.run(inputs, this.#fetches, {});
    } catch (cause) {
      throw isGpu(this.device) ? deviceError(this.device, cudaFault(cause), cause) : cause;
    }
  }
}
