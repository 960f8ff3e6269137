/** The public holidays that a run used, which a manifest keeps in the parameter `recorded`. */
import type { ConfigMap, Value } from "../../config/value.ts";

export const HOLIDAYS = "datagen.Holidays";

/** From a place and a year, such as `US-CA 2024`, to its dates, such as `01-01 01-15`. */
export type HolidayRecord = Map<string, string>;

export function recordKey(country: string, region: string | null, year: number): string {
  const place = region === null ? country : `${country}-${region}`;
  return `${place.toUpperCase()} ${year}`;
}

/** `config`, with `change` made to a copy of each of its `datagen.Holidays`. */
function mapHolidays(config: Value, change: (node: ConfigMap) => void): Value {
  if (Array.isArray(config)) return config.map((item) => mapHolidays(item, change));
  if (!(config instanceof Map)) return config;
  const node: ConfigMap = new Map([...config].map(([key, x]) => [key, mapHolidays(x, change)]));
  const target = node.get("_target_");
  if (target === HOLIDAYS || `datagen.${target}` === HOLIDAYS) change(node);
  return node;
}

/** `config`, in which each `datagen.Holidays` has the dates that `record` has for its country. */
export function withRecord(config: ConfigMap, record: HolidayRecord): ConfigMap {
  return mapHolidays(config, (node) => {
    const positional = node.get("_args_");
    const country = node.get("country") ?? (Array.isArray(positional) ? positional[0] : null);
    const isOwn = (key: string): boolean => key.split(/[- ]/)[0] === String(country).toUpperCase();
    const keys = [...record.keys()].filter(isOwn).sort();
    node.delete("recorded");
    if (keys.length) node.set("recorded", new Map(keys.map((key) => [key, record.get(key)!])));
  }) as ConfigMap;
}

export function recordIn(config: ConfigMap): HolidayRecord {
  const record: HolidayRecord = new Map();
  mapHolidays(config, (node) => {
    const recorded = node.get("recorded");
    if (!(recorded instanceof Map)) return;
    for (const [key, dates] of recorded) record.set(String(key), String(dates));
  });
  return record;
}
