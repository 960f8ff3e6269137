/** What a run takes from the clock and from a library, which a recorded config has fixed. */
import type { ConfigMap } from "../config/mod.ts";
import { recordIn, withRecord } from "../generators/seasons/recorded.ts";
import type { Settings } from "../plan/keys/settings.ts";
import { followsClock, splitZone } from "../time/start.ts";

/** `config`, with the start and the holidays that the run of `settings` came to. */
export function settled(config: ConfigMap, settings: Settings): ConfigMap {
  const fixed = withRecord(config, settings.holidays);
  return followsClock(config.get("start")) ? fixed.set("start", settings.start!) : fixed;
}

/** Under `start: now` or `today`, the start that `recorded` has, if that is in the same zone. */
export function recordedStart(settings: Settings, recorded: ConfigMap): string | undefined {
  const start = recorded.get("start");
  if (!followsClock(settings.get("start")) || typeof start !== "string") return settings.start;
  return splitZone(start)[1] === splitZone(settings.start!)[1] ? start : settings.start;
}

/** The settings with which a run goes on from where the run of the `recorded` config left off. */
export function resumed(
  settings: Settings,
  recorded: ConfigMap,
): Pick<Settings, "seed" | "start" | "holidays"> {
  const seed = recorded.get("seed");
  const isDrawn = settings.get("seed") === "random" && typeof seed === "bigint";
  return {
    seed: isDrawn ? seed : settings.seed,
    start: recordedStart(settings, recorded),
    holidays: recordIn(recorded),
  };
}
