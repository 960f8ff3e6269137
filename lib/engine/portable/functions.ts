/** log, exp, sin, cos and powers of any float32 or float64, from exactly rounded operations. */
import { knownFinite, knownValue, lift, type Sym } from "../../graph/mod.ts";
import { exp, log, sinCos } from "../../ops/elementary.ts";
import { PARTS } from "./parts.ts";

/** 2π as two floats of 26 bits, whose products with such floats are exact, and what is left. */
const TURN_HEAD = Math.round(2 * Math.PI * 2 ** 23) / 2 ** 23;
const TURN_PIECES = [TURN_HEAD, 2 * Math.PI - TURN_HEAD];
const TURN_REST = 2.4492935982947064e-16;
/** A larger angle counts as this one. Its float64 neighbours are 10,000 turns away. */
const MAX_ANGLE = 2 ** 69;
/** A known whole exponent up to this is done by multiplying. */
const MAX_FACTORS = 64;

export function logarithm(x: Sym): Sym {
  return log(x, PARTS);
}

export function exponential(x: Sym): Sym {
  return exp(x, PARTS);
}

/** A float64 rounded to its first `bits` bits, by Veltkamp's splitting. */
function leadingBits(x: Sym, bits: number): Sym {
  const spread = x.mul(2 ** (53 - bits) + 1);
  return spread.sub(spread.sub(x));
}

/** A float64 angle less its whole turns. */
function withinTurn(x: Sym): Sym {
  // The second term makes an infinity NaN.
  const angle = x.clamp(-MAX_ANGLE, MAX_ANGLE).add(x.mul(0));
  const turns = angle.mul(1 / (2 * Math.PI)).round();
  const high = leadingBits(turns, 26);
  const low = turns.sub(high);
  const products = TURN_PIECES.flatMap((piece) => [high.mul(piece), low.mul(piece)]);
  return [...products, turns.mul(TURN_REST)].reduce((rest, product) => rest.sub(product), angle);
}

/** The sine and cosine, as float64. */
export function sinusoid(x: Sym): { sin: Sym; cos: Sym } {
  return sinCos(withinTurn(x.cast("float64")));
}

function multiplied(base: Sym, times: number): Sym {
  if (times <= 1) return times === 1 ? base : lift(1, base.dtype).broadcastTo(base.shape);
  const root = multiplied(base, Math.floor(times / 2));
  return times % 2 ? root.mul(root).mul(base) : root.mul(root);
}

/** A power that is all but a short number, as 9^0.5 is, becomes that number. */
function snapped(x: Sym): Sym {
  const short = leadingBits(x, 40);
  return short.sub(x).abs().le(x.mul(2 ** -46)).where(short, x);
}

/** C's `pow`, as float64. */
export function power(base: Sym, exponent: Sym): Sym {
  const x = base.cast("float64");
  const known = knownFinite(exponent) ? knownValue(exponent) : undefined;
  const shape = base.add(exponent).shape;
  if (Number.isInteger(known) && Math.abs(known!) <= MAX_FACTORS) {
    const factor = known! < 0 ? lift(1, "float64").div(x) : x;
    return multiplied(factor, Math.abs(known!)).broadcastTo(shape);
  }
  const y = exponent.cast("float64");
  const isOne = x.abs().eq(1).and(x.gt(0).or(y.abs().eq(Infinity))).or(y.eq(0));
  const size = snapped(exponential(y.mul(logarithm(x.abs()))));
  const isOdd = y.fmod(2).abs().eq(1);
  const hasMinus = x.lt(0).or(lift(1, "float64").div(x).lt(0));
  const sign = hasMinus.and(isOdd).cast("float64").mul(-2).add(1);
  const isUndefined = x.lt(0).and(x.gt(-Infinity)).and(y.floor().ne(y));
  return isOne.where(1, isUndefined.where(NaN, size.mul(sign)));
}
