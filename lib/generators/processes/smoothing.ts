/** The recursions of exponential smoothing, in the error-correction form of Hyndman and others. */
import { full, scan, type Sym } from "../../graph/mod.ts";
import { pastSeasonalSum, seasonalSum } from "../../ops/lags.ts";
import { adjoined, linearSystem } from "../../ops/linear_system.ts";
import { cutUp, joinedUp } from "../../ops/lines.ts";
import { varyingStates } from "../../ops/varying_recurrence.ts";

/** How a part joins the level. */
export type Form = "add" | "mul";

/** The tensors are float64 `[lines, 1]`, and `season` is `[lines, period]`. Any may have one line. */
export interface Smoothing {
  readonly error: Form;
  readonly trend: Form | null;
  readonly seasonal: Form | null;
  readonly alpha: Sym;
  readonly beta: Sym;
  readonly gamma: Sym;
  /** Left out where the trend is not damped. */
  readonly phi?: Sym;
  readonly level: Sym;
  readonly slope: Sym;
  readonly season: Sym;
}

/** A rate of growth is kept above this, so that it has a logarithm. */
const LEAST_GROWTH = 1e-6;

/** With additive parts alone, each is a sum of past errors, so all steps are made at once. */
function additive(model: Smoothing, errors: Sym): Sym {
  const { dtype, shape: [lines] } = errors;
  const one = full([1, 1], 1, "float64");
  const zero = full([1, 1], 0, "float64");
  const phi = model.phi ?? one;
  const states = model.trend ? 2 : 1;
  const row = (...entries: Sym[]): Sym => {
    const kept = entries.slice(0, states).map((x) => x.unsqueeze(1));
    return adjoined(kept, 2);
  };
  const system = {
    move: adjoined([row(one, zero), row(phi, phi)].slice(0, states), 1),
    push: row(model.alpha, model.beta),
    read: row(one, phi).moveAxis(1, 2),
    pass: one.unsqueeze(1),
  };
  const y = linearSystem(errors.unsqueeze(2), system, row(model.level, model.slope)).squeeze(2);
  if (!model.seasonal) return y;
  const first = model.season.cast(dtype).broadcastTo(model.season.shape.with(0, lines));
  return y.add(pastSeasonalSum(errors.mul(model.gamma.cast(dtype)), first));
}

function joined(form: Form | null, a: Sym, b: Sym): Sym {
  if (form === null) return a;
  return form === "add" ? a.add(b) : a.mul(b);
}

/** Any model, a step at a time. A pass of the outer scan is a season, and hands on its values. */
function stepped(model: Smoothing, errors: Sym): Sym {
  const { error, trend, seasonal } = model;
  const { dtype, shape: [lines, steps] } = errors;
  const factor = (x: Sym): Sym => x.cast(dtype).squeeze(1);
  const [alpha, beta, gamma] = [model.alpha, model.beta, model.gamma].map(factor);
  const phi = model.phi && factor(model.phi);
  const damped = (slope: Sym): Sym => {
    if (!phi) return slope;
    return trend === "mul" ? slope.maximum(LEAST_GROWTH).log().mul(phi).exp() : slope.mul(phi);
  };
  const step = ([level, slope]: Sym[], [e, season]: Sym[]): { state: Sym[]; outputs: Sym[] } => {
    const growth = damped(slope);
    const base = joined(trend, level, growth);
    const forecast = joined(seasonal, base, season);
    const miss = error === "mul" ? forecast.mul(e) : e;
    const share = (part: Sym, other: Sym): Sym => {
      if (seasonal !== "mul") return miss;
      return error === "mul" ? part.mul(e) : e.div(other);
    };
    const ofLevel = share(base, season);
    const ofSlope = trend === "mul" ? ofLevel.div(level) : ofLevel;
    return {
      state: [base.add(ofLevel.mul(alpha)), trend ? growth.add(ofSlope.mul(beta)) : slope],
      outputs: [
        forecast.add(miss),
        ...seasonal ? [season.add(share(season, base).mul(gamma))] : [],
      ],
    };
  };
  const start = [model.level, model.slope].map((x) => factor(x).broadcastTo([lines]));
  const byStep = errors.moveAxis(0, 1);
  if (!seasonal) return scan(start, [byStep], step).outputs[0].moveAxis(0, 1);

  const period = Math.min(steps, model.season.shape[1]);
  const first = model.season.slice(1, 0, period).cast(dtype).broadcastTo([lines, period]);
  const { outputs: [values] } = scan(
    [...start, first.moveAxis(0, 1)],
    [cutUp(byStep, 0, period)],
    ([level, slope, season], [e]) => {
      const { state, outputs: [y, next] } = scan([level, slope], [e, season], step);
      return { state: [...state, next], outputs: [y] };
    },
  );
  return joinedUp(values, 0, steps).moveAxis(0, 1);
}

/**
 * With multiplicative errors, a multiplicative season is a product of its own past errors. So is a
 * level without a trend, and with an additive trend the two are linear in their past.
 */
function multiplicative(model: Smoothing, errors: Sym): Sym {
  const { dtype, shape } = errors;
  const growth = (rate: Sym): Sym => errors.mul(rate.cast(dtype)).add(1).maximum(LEAST_GROWTH);
  const perLine = (x: Sym): Sym => x.cast(dtype).broadcastTo(x.shape.with(0, shape[0]));
  const seasons = model.seasonal
    ? [pastSeasonalSum(growth(model.gamma).log(), perLine(model.season.log()))]
    : [];
  if (!model.trend) {
    // The running sum includes the step's own growth, which is taken out again.
    const own = growth(model.alpha);
    const logarithm = seasons.reduce((sum, x) => sum.add(x), seasonalSum(own.log(), 1));
    return logarithm.exp().mul(errors.add(1).div(own).mul(model.level.cast(dtype)));
  }

  // The state is the level with its damped slope added, and that slope.
  const phi = model.phi ?? full([1, 1], 1, "float64");
  const ofSlope = model.beta.mul(phi);
  const steady = phi.cast(dtype).broadcastTo(shape);
  const weights = [
    [errors.mul(model.alpha.add(ofSlope).cast(dtype)).add(1), steady],
    [errors.mul(ofSlope.cast(dtype)), steady],
  ];
  const slope = model.slope.mul(phi);
  const [base] = varyingStates({ weights }, [model.level.add(slope), slope].map(perLine), 1);
  return seasons.reduce((y, x) => y.mul(x.exp()), base.mul(errors.add(1)));
}

export function isAdditive({ error, trend, seasonal }: Smoothing): boolean {
  return ![error, trend, seasonal].includes("mul");
}

/** The series `[lines, steps]` that `errors` of that shape make. */
export function smoothed(model: Smoothing, errors: Sym): Sym {
  if (isAdditive(model)) return additive(model, errors);
  const isProduct = model.error === "mul" && model.trend !== "mul" && model.seasonal !== "add";
  return isProduct ? multiplicative(model, errors) : stepped(model, errors);
}
