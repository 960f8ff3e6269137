/** The numbers of WebAssembly's vector instructions. None is of the relaxed kind. */

export const V128 = {
  load: 0,
  load8Splat: 7,
  load32Splat: 9,
  load64Splat: 10,
  store: 11,
  shuffle: 13,
  not: 77,
  and: 78,
  or: 80,
  xor: 81,
  select: 82,
  load32Lane: 86,
  store32Lane: 90,
  load32Zero: 92,
} as const;

export const INT32 = {
  splat: 17,
  lane: 27,
  atLeast: 63,
  negate: 161,
  left: 171,
  right: 173,
  add: 174,
  sub: 177,
  mul: 181,
  unsignedMin: 183,
} as const;

/** Conversions. Those that change the width of a lane take or give the low half of a vector. */
export const CONVERT = {
  float64ToFloat32: 94,
  float32ToFloat64: 95,
  int16ToInt8: 101,
  int32ToInt16: 133,
  uint8ToInt16: 137,
  uint16ToInt32: 169,
  int32ToInt64: 199,
  float32ToInt32: 248,
  int32ToFloat32: 250,
  float64ToInt32: 252,
  int32ToFloat64: 254,
} as const;

/** Integer instructions on the bits of a float. */
export const BITS = {
  float32: INT32,
  float64: { add: 206, left: 203, right: 205 },
} as const;

type Row = readonly [float32: number, float64: number, int32?: number];

/** The ONNX operators that are one instruction. */
export const ARITHMETIC: Readonly<Record<string, Row>> = {
  Add: [228, 240, 174],
  Sub: [229, 241, 177],
  Mul: [230, 242, 181],
  Div: [231, 243],
  Min: [232, 244, 182],
  Max: [233, 245, 184],
  Neg: [225, 237, 161],
  Abs: [224, 236, 160],
  Sqrt: [227, 239],
  Ceil: [103, 116],
  Floor: [104, 117],
  Round: [106, 148],
  Equal: [65, 71, 55],
  Less: [67, 73, 57],
  Greater: [68, 74, 59],
  LessOrEqual: [69, 75, 61],
  GreaterOrEqual: [70, 76, 63],
};

/** Quicker forms, which are right unless the second operand is NaN. */
export const QUICK: Readonly<Record<string, Row>> = {
  Min: [234, 246, 182],
  Max: [235, 247, 184],
};

export const LOGIC: Readonly<Record<string, number>> = {
  And: V128.and,
  Or: V128.or,
  Not: V128.not,
};
