export * from "./cells.ts";
export { tableOf } from "./layout.ts";
export * from "./table.ts";
