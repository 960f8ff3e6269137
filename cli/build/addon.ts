/** Stands in the bundle for the module of `onnxruntime-node` that finds its native addon. */
import process from "node:process";

const addon = { exports: {} };
process.dlopen(addon, `${import.meta.dirname}/onnxruntime_binding.node`);

export const binding: unknown = addon.exports;
