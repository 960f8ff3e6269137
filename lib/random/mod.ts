/** Every draw takes a stream and the shape of one row, and has the shape `[stream.rows, ...shape]`. */
export { normal, positiveUniform, uniform, uniform64 } from "./basic.ts";
export { categorical, chooser } from "./categorical.ts";
export { cauchy, truncatedCauchy } from "./cauchy.ts";
export { exponential, truncatedExponential } from "./exponential.ts";
export { gaussian } from "./gaussian.ts";
export { integers } from "./integers.ts";
export type { Parameter } from "./parameters.ts";
export { permutation, permuted } from "./permutation.ts";
export { poisson } from "./poisson.ts";
export { Stream } from "./stream.ts";
export { truncatedLogNormal, truncatedNormal } from "./truncated_normal.ts";
export { asinhUniform, logUniform, uniformBetween } from "./uniform.ts";
