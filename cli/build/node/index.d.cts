/** The typed array of each dtype. A float16 is widened, exactly, and a bool is 0 or 1. */
export interface Data {
  bool: Uint8Array;
  int8: Int8Array;
  int16: Int16Array;
  int32: Int32Array;
  int64: BigInt64Array;
  uint8: Uint8Array;
  uint16: Uint16Array;
  uint32: Uint32Array;
  uint64: BigUint64Array;
  float16: Float32Array;
  float32: Float32Array;
  float64: Float64Array;
}

/** An array whose `data` is in row-major order. Testing `dtype` narrows it. */
export type Tensor = {
  [DType in keyof Data]: { dtype: DType; shape: number[]; data: Data[DType] };
}[keyof Data];

/** The arrays that an npz file would hold, by name. */
export type Arrays = Record<string, Tensor>;

/** The path of a config, or the config itself. */
export type Config = string | object;

/** Each key but `plugins` sets the config's key of that name, which may be dotted. */
export interface Overrides {
  /** The files that `--plugin` would be given. */
  readonly plugins?: readonly string[];
  readonly [key: string]: unknown;
}

export interface BatchOverrides extends Overrides {
  /** The number of the first batch in the whole run; 0 by default. */
  readonly start_batch?: number;
  /** Which of the ranks this is, from 0. */
  readonly rank?: number;
  /** How many ranks take the batches in turn; 1 by default. */
  readonly world_size?: number;
}

/** A fault, with the message that the command would print. */
export class DatagenError extends Error {
  /** 2 where the input has to change, and 1 for a failure at run time. */
  readonly exitCode: number;
}

/** The arrays that `datagen run` would write. */
export function generate(config: Config, overrides?: Overrides): Promise<Arrays>;

/** The same arrays, `batch_size` rows at a time, and endlessly unless the config has an end. */
export function batches(config: Config, overrides?: BatchOverrides): AsyncGenerator<Arrays, void>;
