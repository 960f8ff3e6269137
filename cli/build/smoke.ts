import { join } from "node:path";
import { runTool, withTempFolder } from "./tools.ts";

const PLUGIN = `import * as datagen from "datagen";
export default (): number => Object.keys(datagen).length;`;

/** Throws unless `executable` finds its configs, loads a plugin and runs ONNX Runtime in workers. */
export function smokeTest(executable: string, parent: string): Promise<void> {
  return withTempFolder(async (cwd) => {
    await Deno.writeTextFile(join(cwd, "plugin.ts"), PLUGIN);
    const job = ["conf/sine.yaml", "batch_size=65536", "device=cpu", "threads=2", "output=x.npy"];
    await runTool(executable, ["run", ...job, "--plugin", "plugin.ts"], {
      cwd,
      env: { DATAGEN_CACHE: cwd },
    });
  }, parent);
}
