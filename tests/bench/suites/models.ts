/** The models against synforecast's arrays, in CPU time on one thread with start-up left out. */
import { datagen, sequence } from "../../generators/configs.ts";
import { modelsPython } from "../../peers/python.ts";
import { type Result, SEQ_LEN } from "../measure.ts";
import { compared, openOurs, openPeer, takeTurns } from "../steady.ts";

export type Case = [work: string, ours: object, peer: string, params?: object];

function seasonalArma(period: number, d = 0): Case {
  const weights = { ar: [0.5], ma: [0.3], seasonal_ar: [0.6], seasonal_ma: [0.2] };
  const theirs = Object.entries(weights).map(([key, list]) => [`${key}_params`, list]);
  return [
    `SARIMA(1,${d},1)(1,${d},1) of period ${period}`,
    datagen("SARIMA", { ...weights, period, d, seasonal_d: d }),
    "SARIMA",
    { ...Object.fromEntries(theirs), seasonal_period: period, d, D: d },
  ];
}

function smoothing(error: string, trend: string | null, seasonal: string): Case {
  const rates = { alpha: 0.3, beta: 0.001, gamma: 0.1 };
  const std = error === "mul" ? 0.001 : 0.1;
  return [
    `ETS(${error}, ${trend ?? "none"}, ${seasonal})`,
    datagen("ETS", { error, trend, seasonal, std, ...rates }),
    "ETS",
    { error_type: error, trend_type: trend, seasonal_type: seasonal, noise_std: std, ...rates },
  ];
}

function mackeyGlass(work: string, params: object): Case {
  return [work, datagen("MackeyGlass", params), "ChaoticSystem", { system: "mackey_glass" }];
}

const LAGS = [[[0.5, 0.1, 0], [0.2, 0.3, 0.1], [0, -0.2, 0.4]]];
const TRANSITION = [[0.9, 0.1], [0, 0.8]];
const LONG_LAGS = [0.5, ...Array(166).fill(0), 0.6, -0.3];
const WHITE_REGIMES = [0, 5].map((mean) => sequence("RandNormal", { mean }));
const RED_REGIMES = [0, 5].map((mean) => datagen("RedNoise", { mean }));

const CASES: Case[] = [
  ["Random walk", sequence("RandWienerProcess"), "RandomWalk"],
  ["ARMA(1,1)", datagen("ARMA", { ar: [0.7], ma: [0.3] }), "SARIMA", {
    ar_params: [0.7],
    ma_params: [0.3],
    P: 0,
    Q: 0,
  }],
  ["ARMA with lags 1, 168 and 169", datagen("ARMA", { ar: LONG_LAGS }), "SARIMA", {
    ar_params: [0.5],
    seasonal_ar_params: [0.6],
    seasonal_period: 168,
    q: 0,
    Q: 0,
  }],
  seasonalArma(168),
  seasonalArma(12),
  seasonalArma(12, 1),
  smoothing("add", "add", "add"),
  smoothing("mul", null, "mul"),
  smoothing("mul", "add", "mul"),
  ["GARCH(1,1)", datagen("GARCH"), "GARCH", { alpha: [0.1], beta: [0.8] }],
  ["VAR(1) of 3 variables", datagen("VAR", { coefficients: LAGS }), "VAR", { coef_matrices: LAGS }],
  ["State space of 2 states", datagen("StateSpace", { transition: TRANSITION }), "StateSpace", {
    state_dim: 2,
    transition_matrix: TRANSITION,
  }],
  ["Fractional Brownian motion", datagen("FractionalBrownianMotion"), "FractionalBrownianMotion", {
    hurst: 0.7,
  }],
  ["Jump diffusion", datagen("JumpDiffusion", { jump_rate: 0.1 }), "JumpDiffusion", { mu: 0 }],
  ["Geometric Brownian motion", datagen("GeometricBrownianMotion"), "GeometricBrownianMotion", {
    mu: 0,
    sigma: 0.01,
  }],
  ["Ornstein-Uhlenbeck", datagen("OrnsteinUhlenbeck", { theta: 0.5 }), "OrnsteinUhlenbeck"],
  ["Regime switching", datagen("RegimeSwitch", { generators: WHITE_REGIMES }), "RegimeSwitching"],
  ["AR(1) regimes", datagen("RegimeSwitch", { generators: RED_REGIMES }), "RegimeSwitching", {
    regime_ar_coeffs: [0.5, 0.5],
  }],
  [
    "Seasonal",
    sequence("Add", {
      sequences: [
        datagen("DailySeasonality", { amplitude: 10, offset: 50 }),
        sequence("RandNormal"),
      ],
    }),
    "Seasonal",
  ],
  [
    "Gaussian process",
    datagen("GaussianProcess", { kernel: { kind: "rbf", length_scale: 20 } }),
    "GaussianProcess",
  ],
  mackeyGlass("Mackey-Glass, in the peer's steps", { solver_step: 1, burn_in: 0 }),
  mackeyGlass("Mackey-Glass, in its own finer steps", {}),
  ["Lorenz", datagen("Lorenz", { dt: 1, variables: ["x"] }), "ChaoticSystem"],
];

export default async function (cases = CASES): Promise<Result[]> {
  await using peer = openPeer(modelsPython(), "models.py");
  return await Array.fromAsync(cases, async ([work, generator, name, params = {}]) => {
    using ours = await openOurs({ generator, seq_len: SEQ_LEN, freq: "h", start: "2024-01-01" });
    return compared(work, await takeTurns([ours.value, peer.side(name, params, SEQ_LEN)]), 2);
  });
}
