import { serve } from "../engine/pool.ts";

// Imported late, so that the worker listens before its first message can come.
serve(async (setup: import("./producer.ts").ChunkSetup) =>
  await (await import("./producer.ts")).openProducer(setup)
);
