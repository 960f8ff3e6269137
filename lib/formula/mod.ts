/** The formula language, from text to graph. */
export { type FormulaFunction, signatureOf } from "./call.ts";
export type { Host } from "./context.ts";
export { evaluateFormula } from "./evaluate.ts";
export { FUNCTION_GROUPS, FUNCTION_SYNONYMS, FUNCTIONS } from "./functions/mod.ts";
export { type FormulaName, NAMES } from "./names.ts";
export { groupsOf, type Use, usesOf } from "./order.ts";
export { type Formula, parseFormula } from "./parse.ts";
export { solveRecurrence } from "./recurrence/mod.ts";
