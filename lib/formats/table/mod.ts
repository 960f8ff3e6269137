export * from "./cells.ts";
export { tableOf } from "./layout.ts";
export * from "./table.ts";
export * from "./ragged.ts";
export { dictionaryOf } from "./texts.ts";
