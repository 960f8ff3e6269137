import { serve } from "../engine/worker.ts";
import type { ChunkSetup } from "./producer.ts";

serve(async (setup: ChunkSetup) => {
  // Imported late, so that the worker listens before its first message can come.
  const { openProducer } = await import("./producer.ts");
  return await openProducer(setup);
});
