/** The shape of a season: smooth or sharp, with peaks or plateaus. */
import { iota, matmul, type Sym } from "../../graph/mod.ts";
import { table } from "../series.ts";
import type { Cycles } from "./cycles.ts";
import type { Draws } from "./draws.ts";

/** The points of a profile, which most periods of the calendar divide. */
const POINTS = 168;
const HARMONICS = 24;

/** The cosine and then the sine of each harmonic, at each point and again at the first. */
function waves(): Sym {
  const values = Array.from({ length: 2 * HARMONICS * (POINTS + 1) }, (_, i) => {
    const wave = Math.floor(i / (POINTS + 1));
    const angle = 2 * Math.PI * (1 + (wave >> 1)) * (i % (POINTS + 1)) / POINTS;
    return wave % 2 ? Math.sin(angle) : Math.cos(angle);
  });
  return table(values, [2 * HARMONICS, POINTS + 1]);
}

function standardized(x: Sym): Sym {
  const centred = x.sub(x.sum(1).div(x.shape[1]));
  return centred.div(centred.mul(centred).sum(1).div(x.shape[1]).add(1e-12).sqrt());
}

/**
 * A profile for each row, of mean 0 and variance 1. Its first harmonic is lowest where the cycle
 * starts, as activity is at midnight. Long periods are the smoother.
 */
export function profile(draws: Draws, label: string, period: Sym): Sym {
  const wave = iota(2 * HARMONICS, 1);
  const order = wave.quotient(2).add(1).cast(draws.at.float);
  const decay = draws.uniform(`${label} decay`, 0.3, 1.8).add(period.gt(12).where(0.7, 0));
  const sizes = draws.normal(label, 2 * HARMONICS).mul(order.log().mul(decay).neg().exp());
  const first = draws.uniform(`${label} first`, -2, -0.5);
  const weights = wave.eq(0).where(first, wave.eq(1).where(0, sizes));
  const smooth = standardized(matmul(weights, waves()));

  // A logistic curve flattens the top, the bottom or both, by where its middle lies.
  const middle = draws.uniform(`${label} middle`, -1.5, 2);
  const steepness = draws.uniform(`${label} steepness`, 0.2, 2.5);
  return standardized(middle.sub(smooth).mul(steepness).exp().add(1).reciprocal());
}

/** `[rows, steps]`: a profile at each step's phase. */
export function atPhases(shape: Sym, period: Sym, { phase }: Cycles): Sym {
  const place = phase.mul(period.reciprocal().mul(POINTS));
  const point = place.floor();
  const index = point.cast("int64");
  const rise = shape.slice(1, 1).sub(shape.slice(1, 0, -1)).takeAlong(index, 1);
  return shape.takeAlong(index, 1).add(rise.mul(place.sub(point).cast(shape.dtype)));
}

/** The size of a row's season over that of its noise. Those within a day stand out the most. */
export function seasonSize(draws: Draws, period: Sym): Sym {
  const boost = period.ge(24).where(draws.logUniform("long season", 2.5, 10), 1);
  return draws.logUniform("season", 0.4, 8).mul(boost);
}
