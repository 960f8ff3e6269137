/** Prints values much as numpy does. */
import { isFloat } from "../../tensor/dtype.ts";
import { sizeOf, type Tensor } from "../../tensor/tensor.ts";

/** Past this many values, only the ends of each axis are shown. */
const THRESHOLD = 1000;
const EDGE = 3;
/** The significant digits of the narrow floats. */
const DIGITS: Readonly<Record<string, number>> = { float16: 4, float32: 7 };

function formatValue({ dtype, data, mask }: Tensor, at: number): string {
  if (mask?.[at]) return "--";
  if (dtype === "bool") return data[at] ? "True" : "False";
  if (!isFloat(dtype)) return String(data[at]);
  const value = Number(data[at]);
  const digits = DIGITS[dtype] ?? 9;
  if (!Number.isFinite(value)) return String(value).replace("Infinity", "inf").toLowerCase();
  if (Object.is(value, -0)) return "-0.";
  const rounded = Number(value.toPrecision(digits));
  // Written out, the digits that were rounded away would read as zeros.
  if (Math.abs(rounded) >= 10 ** digits) return rounded.toExponential();
  return String(rounded).replace(/^-?\d+$/, "$&.");
}

/** `values` at one width, with their decimal points in one column. */
function aligned(values: readonly string[]): string[] {
  const most = (numbers: number[]): number => numbers.reduce((a, b) => Math.max(a, b), 0);
  const decimals = values.map((text) => /\.(\d*)$/.exec(text)?.[1].length);
  const places = most(decimals.map((count) => count ?? 0));
  const padded = values.map((text, i) => {
    const missing = places - (decimals[i] ?? places);
    return text + " ".repeat(missing);
  });
  const width = most(padded.map(({ length }) => length));
  return padded.map((text) => text.padStart(width));
}

/** Nested, aligned lists. `indent` is the column in which the first bracket stands. */
export function formatValues(x: Tensor, indent: number): string {
  const { shape, data } = x;
  const values: string[] = [];
  const list = (axis: number, offset: number): string => {
    if (axis === shape.length) {
      values.push(formatValue(x, offset));
      return "%";
    }
    const length = shape[axis];
    const stride = sizeOf(shape.slice(axis + 1));
    const items = (from: number, count: number): string[] =>
      Array.from({ length: count }, (_, i) => list(axis + 1, offset + (from + i) * stride));
    const shown = data.length > THRESHOLD && length > 2 * EDGE
      ? [...items(0, EDGE), "...", ...items(length - EDGE, EDGE)]
      : items(0, length);
    const breaks = "\n".repeat(shape.length - axis - 1);
    const margin = " ".repeat(indent + axis + 1);
    const separator = breaks ? `,${breaks}${margin}` : ", ";
    return `[${shown.join(separator)}]`;
  };
  // The frame has a % for each value, since their width is known only once all are seen.
  const frame = list(0, 0);
  const cells = aligned(values).values();
  return frame.replaceAll("%", () => cells.next().value!);
}
