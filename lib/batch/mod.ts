/** The eager array API: each call runs at once, on ONNX Runtime's CPU provider. */
export { BatchedArray } from "./array/mod.ts";
export * as ba from "./ba.ts";
export * as batchtensor from "./batchtensor.ts";
export * as computation from "./computation.ts";
