/** Kernels of every kind, and their covariances written straight from the formulas. */
import { kernelBank } from "../../../lib/generators/gaussian/kernel_synth.ts";

export interface Spec {
  kind: string;
  kernels?: Spec[];
  variance?: number;
  length_scale?: number;
  period?: number;
  alpha?: number;
  nu?: number;
  sigma_0?: number;
}

const SEASON = { kind: "periodic", period: 3.7, length_scale: 0.8 };
const LINE = { kind: "linear", sigma_0: 0.5, variance: 0.1 };

export const KERNELS: Record<string, Spec> = {
  "periodic": SEASON,
  "rbf": { kind: "rbf", length_scale: 2, variance: 3 },
  "rational quadratic": { kind: "rational_quadratic", length_scale: 1.5, alpha: 0.3 },
  "Matérn 1/2": { kind: "matern", nu: 0.5, length_scale: 4 },
  "Matérn 3/2": { kind: "matern" },
  "Matérn 5/2": { kind: "matern", nu: 2.5, length_scale: 3 },
  "Matérn 7/2": { kind: "matern", nu: 3.5, length_scale: 2 },
  "linear": LINE,
  "white": { kind: "white", variance: 0.2 },
  "constant": { kind: "constant", variance: 4 },
  "sum": { kind: "sum", variance: 2, kernels: [SEASON, SEASON, { kind: "white" }] },
  "nested": {
    kind: "product",
    kernels: [{ kind: "sum", kernels: [LINE, { kind: "rbf" }] }, LINE, SEASON],
  },
};

/** The polynomials that multiply exp(-r) in Matérn's kernel. */
const MATERN: Record<number, (r: number) => number> = {
  0.5: () => 1,
  1.5: (r) => 1 + r,
  2.5: (r) => 1 + r + r ** 2 / 3,
  3.5: (r) => 1 + r + 2 * r ** 2 / 5 + r ** 3 / 15,
};

export function closedForm(kernel: Spec, x: number, y: number): number {
  const { variance = 1, length_scale = 1, period = 1, alpha = 1, nu = 1.5, sigma_0 = 1 } = kernel;
  const d = Math.abs(x - y) / length_scale;
  const r = Math.sqrt(2 * nu) * d;
  const parts = () => kernel.kernels!.map((part) => closedForm(part, x, y));
  const formulas: Record<string, () => number> = {
    periodic: () => Math.exp(-2 * (Math.sin(Math.PI * (x - y) / period) / length_scale) ** 2),
    rbf: () => Math.exp(-d * d / 2),
    rational_quadratic: () => (1 + d * d / (2 * alpha)) ** -alpha,
    matern: () => MATERN[nu](r) * Math.exp(-r),
    linear: () => sigma_0 ** 2 + x * y,
    white: () => Number(x === y),
    constant: () => 1,
    sum: () => parts().reduce((a, b) => a + b),
    product: () => parts().reduce((a, b) => a * b),
  };
  return variance * formulas[kernel.kind]();
}

/** A kernel's place in the bank, and whether it is added to those before it or multiplies them. */
export interface Link {
  choice: number;
  added: boolean;
}

/** Between them they join every kind of kernel in the bank, in both ways. */
export const COMPOSITIONS = [
  "0",
  "26",
  "22 * 21 * 23",
  "3 * 24 + 30",
  "12 + 21 * 27 + 32 * 6",
  "31 * 22 + 11 * 21 + 25",
];

/** A composition is written from left to right with places in the bank: `3 * 21 + 24`. */
export function linksOf(composition: string): Link[] {
  return [...`+ ${composition}`.matchAll(/([+*]) (\d+)/g)]
    .map(([, operator, choice]) => ({ added: operator === "+", choice: Number(choice) }));
}

export function composed(links: Link[], steps: number) {
  const bank = kernelBank(steps);
  return links.slice(1).reduce(
    (left: Spec, { added, choice }) => (
      { kind: added ? "sum" : "product", kernels: [left, bank[choice]] }
    ),
    bank[links[0].choice],
  );
}
