/** On a GPU, this thread makes all the rows with one session, and the workers only encode them. */
import { Arena } from "../engine/arena.ts";
import { inOrder, type PoolOptions } from "../engine/pool.ts";
import { Runner } from "../engine/runner.ts";
import { paced } from "../engine/steps.ts";
import {
  type ChunkSetup,
  type EncodedChunk,
  type Encoding,
  type MadeRows,
  makeRows,
  openEncodingProducer,
  type RowRange,
} from "./producer.ts";

type Pool = Pick<PoolOptions<Encoding, MadeRows, EncodedChunk>, "spawn" | "threads" | "count">;

/** The chunks of `ranges`, in order. Each is valid until the next is asked for. */
export async function* gpuChunks(
  ranges: Iterable<RowRange>,
  { program, device, ...setup }: ChunkSetup,
  pool: Pool,
): AsyncGenerator<EncodedChunk> {
  const runner = Runner.open(program, device);
  const free: Arena[] = [];
  const inUse: Arena[] = [];
  // A failure waits for the chunks before it, so that a run fails at the same row on any threads.
  let failure: { error: unknown } | undefined;

  async function* made(): AsyncGenerator<MadeRows> {
    try {
      for (const range of ranges) {
        const arena = free.pop() ?? new Arena();
        arena.reset();
        inUse.push(arena);
        yield await paced(makeRows(runner, range, arena));
      }
    } catch (error) {
      failure = { error };
    }
  }

  try {
    const options = { ...pool, setup, open: openEncodingProducer, depth: 2 };
    for await (const chunk of inOrder(made(), options)) {
      yield chunk;
      free.push(inUse.shift()!);
    }
    if (failure) throw failure.error;
  } finally {
    runner.close();
  }
}
