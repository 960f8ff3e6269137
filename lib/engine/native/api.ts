/**
 * ONNX Runtime's C API. The package's Node addon copies every output and cannot write to shared
 * memory, which costs more than most graphs' math.
 */
import { nativeFolder } from "./folder.ts";

// Both are read when the library loads. Telemetry would upload; TF32 would round products on CUDA.
Deno.env.set("ORT_DISABLE_TELEMETRY", "1");
Deno.env.set("NVIDIA_TF32_OVERRIDE", "0");

const LIBRARIES: Partial<Record<typeof Deno.build.os, string>> = {
  darwin: "libonnxruntime.1.dylib",
  windows: "onnxruntime.dll",
};
const LIBRARY: string = LIBRARIES[Deno.build.os] ?? "libonnxruntime.so.1";

/** The first version of the API has all that is used, and later ones only add to its table. */
const API_VERSION = 1;
const POINTER_BYTES = 8;

/** Each function's place in the table `OrtApi`, and its parameters. */
const FUNCTIONS = {
  GetErrorMessage: [2, ["pointer"]],
  CreateEnv: [3, ["i32", "buffer", "buffer"]],
  CreateSessionFromArray: [8, ["pointer", "buffer", "usize", "pointer", "buffer"]],
  Run: [9, ["pointer", "pointer", "buffer", "buffer", "usize", "buffer", "usize", "buffer"]],
  CreateSessionOptions: [10, ["buffer"]],
  SetSessionLogSeverityLevel: [22, ["pointer", "i32"]],
  SetSessionGraphOptimizationLevel: [23, ["pointer", "i32"]],
  SetIntraOpNumThreads: [24, ["pointer", "i32"]],
  SetInterOpNumThreads: [25, ["pointer", "i32"]],
  CreateTensorWithDataAsOrtValue: [
    49,
    ["pointer", "pointer", "usize", "buffer", "usize", "i32", "buffer"],
  ],
  CreateCpuMemoryInfo: [69, ["i32", "i32", "buffer"]],
  ReleaseStatus: [93, ["pointer"]],
  ReleaseSession: [95, ["pointer"]],
  ReleaseValue: [96, ["pointer"]],
  ReleaseSessionOptions: [100, ["pointer"]],
} as const satisfies Record<string, readonly [number, readonly Deno.NativeType[]]>;

type Name = keyof typeof FUNCTIONS;
type Argument = Deno.PointerValue | ArrayBufferView | number | bigint;
type Call = (...args: Argument[]) => Deno.PointerValue;

/** The function at `place` in a table of them. Those that give nothing seem to give a pointer. */
function entry(
  table: Deno.PointerValue,
  place: number,
  types: readonly Deno.NativeType[],
  nonblocking = false,
): Call {
  const address = new Deno.UnsafePointerView(table!).getPointer(place * POINTER_BYTES);
  const definition = { parameters: types, result: "pointer", nonblocking } as const;
  const target = new Deno.UnsafeFnPointer(address as never, definition);
  return (target.call as Call).bind(target);
}

/** A C string. */
export function text(value: string): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(`${value}\0`);
}

/** Only fatal errors are logged: every other failure reaches us as a status. */
export const FATAL = 4;
export const LOG_NAME: Uint8Array = text("datagen");

/** The library, loaded for this thread. */
export class Api {
  readonly #path = `${nativeFolder()}/${LIBRARY}`;
  readonly #functions = new Map<Name, Call>();
  readonly #table: Deno.PointerValue;
  readonly #created = new BigUint64Array(1);

  constructor() {
    const { symbols } = Deno.dlopen(this.#path, {
      OrtGetApiBase: { parameters: [], result: "pointer" },
    });
    this.#table = entry(symbols.OrtGetApiBase(), 0, ["u32"])(API_VERSION);
  }

  /** Calls a function that gives a status, and throws its message if it failed. */
  call(name: Exclude<Name, `Release${string}`>, ...args: Argument[]): void {
    this.#check(this.#function(name)(...args));
  }

  /** What a function leaves in its last parameter, which is not given. */
  create(name: Extract<Name, `Create${string}`>, ...args: Argument[]): Deno.PointerValue {
    this.call(name, ...args, this.#created);
    return Deno.UnsafePointer.create(this.#created[0]);
  }

  /** Has another thread make the process's one environment, for which `CreateEnv` then waits. */
  async prepareEnvironment(): Promise<void> {
    const [place, types] = FUNCTIONS.CreateEnv;
    await entry(this.#table, place, types, true)(FATAL, LOG_NAME, new BigUint64Array(1));
  }

  release(name: Extract<Name, `Release${string}`>, object: Deno.PointerValue): void {
    this.#function(name)(object);
  }

  /** Has sessions with these options use a GPU. Builds without CUDA lack the function. */
  useCuda(options: Deno.PointerValue, device: number): void {
    const library = Deno.dlopen(this.#path, {
      append: {
        name: "OrtSessionOptionsAppendExecutionProvider_CUDA",
        parameters: ["pointer", "i32"],
        result: "pointer",
        optional: true,
      },
    });
    try {
      if (!library.symbols.append) throw new Error("Failed to load library: there is no provider");
      this.#check(library.symbols.append(options, device));
    } finally {
      library.close();
    }
  }

  #function(name: Name): Call {
    if (!this.#functions.has(name)) {
      const [place, parameters] = FUNCTIONS[name];
      this.#functions.set(name, entry(this.#table, place, parameters));
    }
    return this.#functions.get(name)!;
  }

  #check(status: Deno.PointerValue): void {
    if (status === null) return;
    const message = Deno.UnsafePointerView.getCString(this.#function("GetErrorMessage")(status)!);
    this.release("ReleaseStatus", status);
    throw new Error(message);
  }
}
