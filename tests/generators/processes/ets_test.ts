import assert from "node:assert/strict";
import { assertClose, assertRefused, datagen, firstRow, given } from "../configs.ts";
import { warned } from "../numbers/warned.ts";
import { drawn, shocks } from "./support.ts";

type Form = "add" | "mul" | null;
const RATES = { alpha: 0.3, beta: 0.05, gamma: 0.2 };

function join(form: Form, a: number, b: number) {
  if (form === null) return a;
  return form === "add" ? a + b : a * b;
}

/** The recursions in terms of the observed value, as the textbooks first give them. */
function reference(
  error: Form,
  trend: Form,
  seasonal: Form,
  phi: number,
  start: Start,
  e: number[],
) {
  let { level, slope } = start;
  const season = [...start.season];
  return e.map((shock, t) => {
    const s = season[t % season.length];
    const growth = trend === "mul" ? slope ** phi : slope * phi;
    const base = join(trend, level, growth);
    const y = join(error, join(seasonal, base, s), error === "mul" ? 1 + shock : shock);
    const adjusted = join(seasonal, y, seasonal === "mul" ? 1 / s : -s);
    const next = RATES.alpha * adjusted + (1 - RATES.alpha) * base;
    const share = RATES.beta / RATES.alpha;
    slope = share * (trend === "mul" ? next / level : next - level) + (1 - share) * growth;
    const seen = seasonal === "mul" ? y / base : y - base;
    season[t % season.length] = RATES.gamma * seen + (1 - RATES.gamma) * s;
    level = next;
    return y;
  });
}

interface Start {
  level: number;
  slope: number;
  season: number[];
}

Deno.test("each of the thirty ETS models follows its recursions", async () => {
  const trends = [[null, 1], ["add", 1], ["add", 0.9], ["mul", 1], ["mul", 0.9]] as const;
  for (const error of ["add", "mul"] as const) {
    for (const [trend, phi] of trends) {
      for (const seasonal of [null, "add", "mul"] as const) {
        const std = error === "add" ? 1 : 0.02;
        const e = shocks(70);
        const season = seasonal === "mul" ? [0.8, 1.3, 0.9] : [-4, 7, -3];
        const start = { level: 50, slope: trend === "mul" ? 1.01 : 0.5, season };
        const row = await firstRow("ETS", {
          ...RATES,
          alpha: phi < 1 ? drawn(RATES.alpha) : RATES.alpha,
          error,
          std,
          noise: given(e),
          level: start.level,
          ...trend && { trend, phi, slope: start.slope },
          ...seasonal && { seasonal, season },
        }, e.length);
        const wanted = reference(error, trend, seasonal, phi, start, e.map((x) => x * std));
        assertClose(row, wanted, 1e-4);
      }
    }
  }
});

Deno.test("a long multiplicative series follows its recursions, as does one shorter than a season", async () => {
  const season = [0.8, 1.3, 0.9, 1.1, 0.9];
  const start = { level: 50, slope: 0.5, season };
  for (const steps of [1, 3, 3001]) {
    for (const trend of [null, "add"] as const) {
      const e = shocks(steps);
      const model = { ...RATES, error: "mul", seasonal: "mul", season, std: 0.001, level: 50 };
      const params = { ...model, noise: given(e), ...trend && { trend, slope: start.slope } };
      const wanted = reference("mul", trend, "mul", 1, start, e.map((x) => x * model.std));
      assertClose(await firstRow("ETS", params, steps), wanted, 1e-4);
    }
  }
});

Deno.test("a drawn season repeats, and leaves the level as it is", async () => {
  for (const seasonal of ["add", "mul"]) {
    const row = await firstRow("ETS", { seasonal, period: 5, std: 0 }, 10);
    assertClose(row.slice(5), row.slice(0, 5));
    assertClose([row.reduce((a, b) => a + b) / 10, new Set(row).size], [100, 5]);
  }
});

Deno.test("ETS refuses what it cannot use", async () => {
  await assertRefused(datagen("ETS", { alpha: drawn(1.5) }), "alpha");
  await assertRefused(datagen("ETS", { phi: 0.9 }), "phi");
  await assertRefused(datagen("ETS", { error: "mul", level: 0 }), "level");
  await assertRefused(datagen("ETS", { seasonal: "add", season: [1, 2], period: 3 }), "season");
  await assertRefused(datagen("ETS", { seasonal: "mul", season: [1, -1] }), "season");
});

Deno.test("a multiplicative model warns once it falls below 0", async () => {
  for (const trend of [null, "add"]) {
    const model = (std: number) => datagen("ETS", { error: "mul", trend, std });
    assert.match(await warned(model(1)), /falls below 0/);
    assert.equal(await warned(model(0.01)), "");
  }
});
