import { sample } from "../../../lib/plan/sample.ts";
import { readSettings } from "../../../lib/plan/keys/settings.ts";
import { formatWarning } from "../../../lib/warnings.ts";
import { registry } from "../../support.ts";

/** The warnings of a run of `generator`, as one text. */
export async function warned(generator: object, keys: Record<string, unknown> = {}) {
  const config: Record<string, unknown> = { generator, seq_len: 100, ...keys };
  const { warnings } = await sample(readSettings(registry, (key) => config[key]));
  return warnings.map(formatWarning).join("\n");
}
