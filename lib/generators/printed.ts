/** A generator as startorch prints it. */
import { floatText } from "../config/python/text.ts";
import { mappingOf, type Params, typeOf } from "../registry/mod.ts";
import { formatShape, type Tensor } from "../tensor/tensor.ts";

/** The parts of a generator's recipe that are printed. */
interface Printable {
  readonly className: string;
  readonly schemas: Params;
  readonly params: Readonly<Record<string, unknown>>;
}

function isGenerator(value: unknown): boolean {
  return value instanceof Object && "recipe" in value;
}

function entriesOf(value: unknown): [unknown, unknown][] {
  return Array.isArray(value) ? [...value.entries()] : [...mappingOf(value) ?? []];
}

function holdsGenerator(value: unknown): boolean {
  return isGenerator(value) || entriesOf(value).some(([, item]) => holdsGenerator(item));
}

function indent(text: string): string {
  return text.replaceAll("\n", "\n  ");
}

/** A value in Python's spelling. `type` tells whole floats from integers, and shapes from lists. */
function spelled(value: unknown, type: string): string {
  if (value === null || value === undefined) return "None";
  if (typeof value === "boolean") return value ? "True" : "False";
  if (typeof value === "number" && !/\bint\b/.test(type)) {
    return floatText(value);
  }
  if (typeof value !== "object" || isGenerator(value)) return String(value);
  if (type === "shape") return formatShape(value as number[]);
  if (ArrayBuffer.isView((value as Tensor).data)) {
    return `tensor${formatShape((value as Tensor).shape)}`;
  }
  const items = entriesOf(value).map(([name, item]) => [name, spelled(item, type)] as const);
  if (holdsGenerator(value)) return block(items);
  if (Array.isArray(value)) return `[${items.map(([, text]) => text).join(", ")}]`;
  return `{${items.map(([name, text]) => `${name}: ${text}`).join(", ")}}`;
}

function block(items: readonly (readonly [unknown, string])[]): string {
  return items.map(([name, text]) => `(${name}): ${indent(text)}`).join("\n");
}

export function printed({ className, params, schemas }: Printable): string {
  const values = Object.values(params);
  const items = Object.entries(params)
    .map(([name, value]) => [name, spelled(value, typeOf(schemas[name]))] as const);
  if (!values.some(holdsGenerator)) {
    return `${className}(${items.map((item) => item.join("=")).join(", ")})`;
  }
  // A lone collection of generators is printed without its own name.
  const body = values.length === 1 && !isGenerator(values[0]) ? items[0][1] : block(items);
  return `${className}(\n  ${indent(body)}\n)`;
}
