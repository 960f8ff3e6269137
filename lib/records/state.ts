import { InputError } from "../errors.ts";

/** What a record has seen, as plain data that comes back whole from JSON. */
export interface RecordState {
  /** What it takes to make the record again. A `custom` one has a comparator of the user's. */
  readonly kind: "plain" | "min" | "max" | "custom";
  /** Given to a record that is made from this state. An existing record keeps its own. */
  readonly name: string;
  /** How many values a record that is made from this state keeps. */
  readonly maxSize: number;
  /** Oldest first. NaN, infinities, -0 and bigints are tagged, as in `{ $number: "NaN" }`. */
  readonly elements: readonly (readonly [step: unknown, value: unknown])[];
  /** The best value ever seen, tagged in the same way. A plain record has none. */
  readonly bestValue?: unknown;
  /** Whether the last value became the best. A plain record has none. */
  readonly improved?: boolean;
}

const KINDS: readonly unknown[] = ["plain", "min", "max", "custom"];

/** A state may come from a file, so its type proves nothing. */
export function checkState(state: RecordState): void {
  const { kind, name, elements, bestValue, improved } = state ?? {};
  const isPair = (element: unknown): boolean => Array.isArray(element) && element.length === 2;
  const hasHeader = KINDS.includes(kind) && typeof name === "string";
  const hasElements = Array.isArray(elements) && elements.every(isPair);
  const hasBest = bestValue !== undefined && typeof improved === "boolean";
  const valid = hasHeader && hasElements && (kind === "plain" || hasBest);
  if (!valid) {
    throw new InputError("not the state of a record", { hint: "pass what stateDict() returned" });
  }
}

/** Copies a list or a plain object with `convert` applied to its members. */
function mapMembers(value: unknown, convert: (member: unknown) => unknown): unknown {
  if (Array.isArray(value)) return value.map(convert);
  if (!value || Object.getPrototypeOf(value) !== Object.prototype) return value;
  const members = Object.entries(value).map(([key, member]) => [key, convert(member)]);
  return Object.fromEntries(members);
}

/** Tags what JSON would lose or refuse: NaN, the infinities, -0 and bigints. */
export function encode(value: unknown): unknown {
  if (typeof value === "bigint") return { $bigint: String(value) };
  if (Object.is(value, -0)) return { $number: "-0" };
  if (typeof value === "number" && !Number.isFinite(value)) return { $number: String(value) };
  return mapMembers(value, encode);
}

/** Undoes `encode`. */
export function decode(value: unknown): unknown {
  const { $bigint, $number } = (value ?? {}) as { $bigint?: unknown; $number?: unknown };
  if (typeof $bigint === "string") return BigInt($bigint);
  if (typeof $number === "string") return Number($number);
  return mapMembers(value, decode);
}
