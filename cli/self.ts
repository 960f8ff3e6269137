import { join } from "node:path";

/** The command that starts this datagen again, from any folder. Arguments go after it. */
export function selfCommand(): string[] {
  if (Deno.build.standalone) return [Deno.execPath()];
  // A source run may inherit the launcher's variable, from a datagen that started it.
  const launcher = import.meta.url.endsWith(".js") && Deno.env.get("DATAGEN_EXECUTABLE");
  if (launcher) return [launcher];
  const config = join(import.meta.dirname!, "..", "deno.json");
  return [Deno.execPath(), "run", "-qA", "--config", config, join(import.meta.dirname!, "main.ts")];
}
