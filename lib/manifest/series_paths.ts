/** The paths of a config's `datagen.LoadSeries`, which a manifest gives from its own folder. */
import type { ConfigMap, Value } from "../config/mod.ts";
import { STDOUT } from "../plan/plan.ts";
import { LOAD_SERIES } from "../plan/series/target.ts";

/** `config`, with `change` made to each of them but for stdin. */
export function withSeriesPaths(config: Value, change: (path: string) => string): Value {
  if (Array.isArray(config)) return config.map((item) => withSeriesPaths(item, change));
  if (!(config instanceof Map)) return config;
  const node: ConfigMap = new Map([...config].map(([key, x]) => [key, withSeriesPaths(x, change)]));
  const target = node.get("_target_");
  if (target !== LOAD_SERIES.name && `datagen.${target}` !== LOAD_SERIES.name) return node;
  const changed = (path: Value): Value =>
    typeof path === "string" && path !== STDOUT ? change(path) : path;
  if (node.has("path")) return node.set("path", changed(node.get("path")!));
  const positional = node.get("_args_");
  if (!Array.isArray(positional)) return node;
  return node.set("_args_", positional.with(0, changed(positional[0])));
}
