import { serve } from "../engine/pool.ts";

// Imported late, so that the worker listens before its first message can come.
serve(async (setup: import("./chunks.ts").ChunkSetup) =>
  await (await import("./chunks.ts")).openProducer(setup)
);
