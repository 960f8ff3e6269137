/** Parts lines into what a bootstrap keeps, the trend and the seasons, and the remainder. */
import { full, type Sym } from "../../graph/mod.ts";
import { foundPeriod, phaseMeans } from "./seasons.ts";
import { localLines, meanOf, ratio, type Support } from "./smooth.ts";

export interface Periods {
  readonly known: readonly number[];
  /** Whether to look in each line for one more. */
  readonly search: boolean;
}

type Fit = (x: Sym) => Sym;

/** The sum of the seasons of `x`, each fitted to what those before it leave. */
function seasonsOf(x: Sym, fits: readonly Fit[]): Sym {
  return fits.reduce((sum, fit) => sum.add(fit(x.sub(sum))), full(x.shape, 0, "float64"));
}

/** `seasons`, growing with the trend as far as those of `detrended` do. */
function scaledByTrend(seasons: Sym, trend: Sym, detrended: Sym, support: Support): Sym {
  const growth = seasons.mul(trend.sub(meanOf(trend, support)));
  const shared = meanOf(growth.mul(detrended.sub(seasons)), support);
  return seasons.add(growth.mul(ratio(shared, meanOf(growth.mul(growth), support))));
}

/** The trend and seasons of `lines`. The trend is smooth over `width` (int64 `[lines, 1]`) steps. */
export function trendAndSeasons(lines: Sym, support: Support, given: Periods, width: Sym): Sym {
  const { length } = support;
  const level = meanOf(lines, support);
  const x = lines.sub(level);
  const periods = given.known.map((period) => full(length.shape, BigInt(period)));
  const fits = periods.map((period) => phaseMeans(support, period));
  if (given.search && lines.shape[1] >= 4) {
    const rough = x.sub(localLines(support, length.quotient(2).add(1))(x));
    const found = foundPeriod(rough.sub(seasonsOf(rough, fits)), support);
    periods.push(found);
    fits.push(phaseMeans(support, found));
  }

  // A trend that is smooth over two periods leaves the seasons alone, but for the ends of a line.
  const widths = periods.map((period) => period.mul(2).le(length).where(period.mul(2).add(1), 1));
  const slow = localLines(support, widths.reduce((a, b) => a.maximum(b), width));
  const refitted = (seasons: Sym): Sym => {
    const trend = slow(x.sub(seasons));
    const detrended = x.sub(trend);
    return scaledByTrend(seasonsOf(detrended, fits), trend, detrended, support);
  };
  const seasons = refitted(refitted(seasonsOf(x.sub(slow(x)), fits)));
  return localLines(support, width)(x.sub(seasons)).add(seasons).add(level);
}
