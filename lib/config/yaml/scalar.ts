/** How OmegaConf types YAML's unquoted scalars: YAML 1.1, with `1e3` a float and dates as text. */
import { parseFloatText, parseInteger } from "../grammar/element.ts";
import { checkDigits, checkInteger } from "../limits.ts";
import type { Key } from "../value.ts";

const NULL = /^(?:~|null|Null|NULL|)$/;
const TRUE = /^(?:yes|Yes|YES|true|True|TRUE|on|On|ON)$/;
const FALSE = /^(?:no|No|NO|false|False|FALSE|off|Off|OFF)$/;
const INTEGER =
  /^[-+]?(?:0b_*[01][01_]*|0x_*[\da-fA-F][\da-fA-F_]*|0[0-7_]*|[1-9][\d_]*(?::[0-5]?\d)*)$/;
const FLOATS = [
  /^[-+]?\d[\d_]*\.[\d_]*(?:[eE][-+]\d+)?$/,
  /^[-+]?\d+(?:_\d+)*(?:\.[\d_]*)?[eE][-+]?\d+$/,
  /^\.\d[\d_]*(?:[eE][-+]\d+)?$/,
  /^[-+]?\d[\d_]*(?::[0-5]?\d)+\.[\d_]*$/,
  /^(?:[-+]?\.(?:inf|Inf|INF)|\.(?:nan|NaN|NAN))$/,
];

function magnitude(digits: string): bigint {
  if (/^[1-9]\d*$/.test(digits)) return parseInteger(digits);
  checkDigits(digits.length / 4);
  if (!digits.includes(":")) return checkInteger(BigInt(digits.replace(/^0(?=\d)/, "0o")));
  return checkInteger(digits.split(":").reduce((sum, part) => sum * 60n + BigInt(part), 0n));
}

function floatMagnitude(digits: string): number {
  // YAML writes Python's `inf` and `nan` with a point before them, and base 60 with colons.
  const parts = digits.replace(/^\.(?=[in])/i, "").split(":");
  return parts.reverse().reduce((sum, part, i) => sum + parseFloatText(part) * 60 ** i, 0);
}

export function typeScalar(text: string): Key | null {
  if (!/^[-+.\d]/.test(text)) {
    if (NULL.test(text)) return null;
    if (TRUE.test(text)) return true;
    return FALSE.test(text) ? false : text;
  }
  let read: (digits: string) => bigint | number;
  if (INTEGER.test(text)) read = magnitude;
  else if (FLOATS.some((pattern) => pattern.test(text))) read = floatMagnitude;
  else return text;
  const size = read(text.replace(/^[-+]|_/g, ""));
  return text[0] === "-" ? -size : size;
}
