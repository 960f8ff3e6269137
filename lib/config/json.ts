import { floatText } from "./python/text.ts";
import { ConfigArray, type Value } from "./value.ts";

/**
 * JSON in which a float always has a point or an exponent, and an integer all its digits. An
 * infinity is `1e999`, which every reader takes; NaN is `NaN`, as Python writes it.
 */
export function toJson(value: Value, indent = 0): string {
  const write = (item: Value, margin: string): string => {
    if (item instanceof ConfigArray) return write(item.items, margin);
    if (typeof item === "string") return JSON.stringify(item);
    if (typeof item === "number") {
      return floatText(item).replace("inf", "1e999").replace("nan", "NaN");
    }
    if (item === null || typeof item !== "object") return String(item);
    const inner = margin && margin + " ".repeat(indent);
    const parts = Array.isArray(item)
      ? item.map((child) => write(child, inner))
      : [...item].map(([key, child]) => {
        const name = typeof key === "number" ? floatText(key) : String(key);
        return `${JSON.stringify(name)}:${indent ? " " : ""}${write(child, inner)}`;
      });
    const body = parts.length ? inner + parts.join(`,${inner}`) + margin : "";
    return Array.isArray(item) ? `[${body}]` : `{${body}}`;
  };
  return write(value, indent ? "\n" : "");
}
