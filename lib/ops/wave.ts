/** Waves that keep their phase however many turns they have made. */
import { broadcastShapes, commonType, concat, iota, matmul, type Sym } from "../graph/mod.ts";
import { sizeOf } from "../tensor/tensor.ts";
import { magnitude } from "./arithmetic.ts";

/** Up to this many turns, float32 holds an angle to a few millionths of a radian. */
const FEW_TURNS = 4;
/** Shorter sequences gain nothing from being cut into blocks. */
const MIN_BLOCKED = 128;

/** `frequency * value` less the nearest whole number: float64 in `[-0.5, 0.5]`. */
export function turns(value: Sym, frequency: Sym): Sym {
  const total = value.cast("float64").mul(frequency.cast("float64"));
  return total.sub(total.round()).within(-0.5, 0.5);
}

/** `2π * frequency * value`, give or take whole turns, in the dtype of `like`. */
function angle(value: Sym, frequency: Sym, like: Sym): Sym {
  const { dtype } = like;
  const most = magnitude(value.mul(frequency));
  if (most <= FEW_TURNS) return value.cast(dtype).mul(frequency.mul(2 * Math.PI).cast(dtype));
  return turns(value, frequency).cast(dtype).mul(2 * Math.PI);
}

/** Whether `x` is the index of each step along axis 1. */
function countsSteps(x: Sym): boolean {
  let { node } = x.compact();
  if (x.mask || x.rank < 2 || sizeOf(node.shape) !== node.shape[1]) return false;
  while (node.op === "Reshape" || (node.op === "Cast" && node.dtype.startsWith("float"))) {
    node = node.inputs[0];
  }
  return node.op === "Iota";
}

/** `x` with one step, if it is known to be the same at every step. */
function steady(x: Sym, rank: number): Sym | undefined {
  const core = x.compact();
  if (x.mask || (x.rank !== rank && x.rank !== 0)) return undefined;
  return x.rank === 0 || core.shape[1] === 1 ? core.toRank(rank) : undefined;
}

/**
 * The wave over `steps` steps, with steady parameters. Step t = a + b, where a is the start of its
 * block, has sin(a)cos(b) + cos(a)sin(b): a matrix product, which needs only about 4√steps sines.
 */
function blocked(steps: number, frequency: Sym, phase: Sym, amplitude: Sym): Sym {
  const shape = broadcastShapes([frequency.shape, phase.shape, amplitude.shape]);
  const [f, p, a] = [frequency, phase, amplitude].map((x) =>
    x.broadcastTo(shape).reshape([-1, 1, 1])
  );
  const width = 2 ** Math.ceil(Math.log2(steps) / 2);
  const blocks = Math.ceil(steps / width);
  const start = angle(iota(blocks, 1, 3).mul(width), f, p).add(p);
  const offset = angle(iota(width, 2, 3), f, p);
  const ofStart = [start.sin().mul(a), start.cos().mul(a)];
  const left = concat(ofStart.map((x) => x.moveAxis(1, 2)), 1).moveAxis(1, 2);
  const right = concat([offset.cos(), offset.sin()], 1);
  const wave = matmul(left, right);
  const lines = wave.reshape([wave.shape[0], -1]).slice(1, 0, steps);
  const everyLine = lines.broadcastTo([sizeOf(shape), steps]);
  return everyLine.reshape([...shape.toSpliced(1, 1), steps]).moveAxis(-1, 1);
}

/** `amplitude * sin(2π * frequency * value + phase)`. A float64 frequency only adds precision. */
export function sine(value: Sym, frequency: Sym, phase: Sym, amplitude: Sym): Sym {
  const operands = [value, frequency, phase, amplitude];
  const shape = broadcastShapes(operands.map((x) => x.shape));
  const rank = shape.length;
  const offset = phase.cast(commonType([value.float(), phase]));
  const steadyFrequency = steady(frequency, rank);
  const steadyPhase = steady(offset, rank);
  const overManySteps = value.rank === rank && shape[1] >= MIN_BLOCKED && countsSteps(value);
  if (!steadyFrequency || !steadyPhase || !overManySteps) {
    return angle(value, frequency, offset).add(offset).sin().mul(amplitude);
  }
  // A steady amplitude goes into the product, and any other multiplies its result.
  const steadyAmplitude = steady(amplitude, rank);
  const one = iota(1, 0, rank).add(1);
  const wave = blocked(shape[1], steadyFrequency, steadyPhase, steadyAmplitude ?? one);
  const peak = steadyAmplitude ? magnitude(steadyAmplitude) : 1;
  return wave.within(-peak, peak).mul(steadyAmplitude ? 1 : amplitude).broadcastTo(shape);
}
