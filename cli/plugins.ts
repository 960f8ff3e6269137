/** `--plugin`: the only way in which datagen runs a user's code. */
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { InputError, messageOf } from "../lib/errors.ts";

export async function loadPlugins(files: readonly string[] = []): Promise<void> {
  for (const file of files) {
    const { PLUGIN_API } = await import("../lib/plan/plugin.ts");
    try {
      const { default: plugin } = await import(pathToFileURL(resolve(file)).href);
      // A plugin that imports "datagen" has registered all it has by now.
      if (plugin === undefined) continue;
      if (typeof plugin !== "function") throw new Error("its default export is not a function");
      await plugin(PLUGIN_API);
    } catch (cause) {
      throw new InputError(`cannot load the plugin: ${messageOf(cause)}`, {
        place: { file },
        cause,
      });
    }
  }
}
