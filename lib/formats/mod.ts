export * from "./format.ts";
export * from "./load.ts";
export { safeFileName } from "./names.ts";
export * from "./sink.ts";
