import { serve } from "../engine/worker.ts";
import type { ChunkSetup, EncodedChunk, Encoding, MadeRows, RowRange } from "./producer.ts";

serve<ChunkSetup | Encoding, RowRange | MadeRows, EncodedChunk>(async (setup) => {
  // Imported late, so that the worker listens before its first message can come.
  const { openEncodingProducer, openProducer } = await import("./producer.ts");
  return await ("program" in setup ? openProducer(setup) : openEncodingProducer(setup));
});
