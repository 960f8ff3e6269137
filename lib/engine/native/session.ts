/** A session of ONNX Runtime that reads and writes the caller's memory. */
import type { Type } from "../../graph/node.ts";
import { ONNX_TYPES } from "../../graph/onnx_types.ts";
import { type Data, itemSize } from "../../tensor/dtype.ts";
import { sizeOf } from "../../tensor/tensor.ts";
import { Api, FATAL, LOG_NAME, text } from "./api.ts";

/** An input or an output, with the shape that it has in the model. */
export interface Port extends Type {
  readonly name: string;
}

/** Constant folding, without the fusions that would change the arithmetic. */
const BASIC_OPTIMIZATION = 1;
const DEVICE_ALLOCATOR = 0;
const DEFAULT_MEMORY = 0;

interface Runtime {
  readonly api: Api;
  readonly environment: Deno.PointerValue;
  /** Says that a tensor lies in the host's memory. */
  readonly host: Deno.PointerValue;
}

let loaded: Runtime | undefined;

/** It loads with the first session, so a run that needs none is spared the time. */
function runtime(): Runtime {
  if (loaded) return loaded;
  const api = new Api();
  const environment = api.create("CreateEnv", FATAL, LOG_NAME);
  const host = api.create("CreateCpuMemoryInfo", DEVICE_ALLOCATOR, DEFAULT_MEMORY);
  loaded = { api, environment, host };
  return loaded;
}

function pointerTo(data: ArrayBufferView): Deno.PointerValue {
  return Deno.UnsafePointer.of(data as Uint8Array<ArrayBuffer>);
}

/** The inputs or the outputs of a session, as the arrays that `Run` takes. */
class Ports {
  readonly names: BigUint64Array;
  readonly values: BigUint64Array;
  /** `names` points into these. */
  readonly #texts: readonly Uint8Array[];
  /** The memory that each value wraps. */
  readonly #addresses: bigint[] = [];

  constructor(private readonly ports: readonly Port[]) {
    this.#texts = ports.map(({ name }) => text(name));
    this.names = BigUint64Array.from(this.#texts, (x) => Deno.UnsafePointer.value(pointerTo(x)));
    this.values = new BigUint64Array(ports.length);
  }

  /** Points the values at `arrays`. Only those that have moved since the last run are made anew. */
  bind(arrays: readonly Data[]): void {
    const { api, host } = runtime();
    for (const [i, { name, dtype, shape }] of this.ports.entries()) {
      // A wrong size would have the library read or write memory that is not the array's.
      if (arrays[i].byteLength !== sizeOf(shape) * itemSize(dtype)) {
        throw new Error(
          `Cannot run the model: "${name}" is not given ${sizeOf(shape)} of ${dtype}`,
        );
      }
      const pointer = pointerTo(arrays[i]);
      const address = Deno.UnsafePointer.value(pointer);
      if (address === this.#addresses[i]) continue;
      const value = api.create(
        "CreateTensorWithDataAsOrtValue",
        host,
        pointer,
        BigInt(arrays[i].byteLength),
        BigInt64Array.from(shape, BigInt),
        BigInt(shape.length),
        ONNX_TYPES[dtype],
      );
      this.#release(i);
      this.values[i] = Deno.UnsafePointer.value(value);
      this.#addresses[i] = address;
    }
  }

  close(): void {
    for (const i of this.ports.keys()) this.#release(i);
  }

  #release(i: number): void {
    if (this.values[i] === 0n) return;
    runtime().api.release("ReleaseValue", Deno.UnsafePointer.create(this.values[i]));
    this.values[i] = 0n;
  }
}

function load(model: Uint8Array, gpu?: number): Deno.PointerValue {
  const { api, environment } = runtime();
  const options = api.create("CreateSessionOptions");
  try {
    // Threads inside a kernel would split buffers, and so change how their values round.
    api.call("SetIntraOpNumThreads", options, 1);
    api.call("SetInterOpNumThreads", options, 1);
    api.call("SetSessionGraphOptimizationLevel", options, BASIC_OPTIMIZATION);
    api.call("SetSessionLogSeverityLevel", options, FATAL);
    if (gpu !== undefined) api.useCuda(options, gpu);
    return api.create("CreateSessionFromArray", environment, model, BigInt(model.length), options);
  } finally {
    api.release("ReleaseSessionOptions", options);
  }
}

export class NativeSession {
  #session: Deno.PointerValue;
  readonly #inputs: Ports;
  readonly #outputs: Ports;

  /** Without the number of a GPU, it runs on the CPU. */
  constructor(model: Uint8Array, inputs: readonly Port[], outputs: readonly Port[], gpu?: number) {
    this.#session = load(model, gpu);
    this.#inputs = new Ports(inputs);
    this.#outputs = new Ports(outputs);
  }

  /** Fills `outputs`. Each array has the dtype and the size of its port. */
  run(inputs: readonly Data[], outputs: readonly Data[]): void {
    if (!this.#session) throw new Error("Cannot run a session that is closed");
    this.#inputs.bind(inputs);
    this.#outputs.bind(outputs);
    runtime().api.call(
      "Run",
      this.#session,
      null,
      this.#inputs.names,
      this.#inputs.values,
      BigInt(inputs.length),
      this.#outputs.names,
      BigInt(outputs.length),
      this.#outputs.values,
    );
  }

  close(): void {
    this.#inputs.close();
    this.#outputs.close();
    if (this.#session) runtime().api.release("ReleaseSession", this.#session);
    this.#session = null;
  }
}
