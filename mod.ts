/** datagen as a library. Everything exported here keeps working in every later release. */
export { InputError, RunError } from "./lib/errors.ts";

export type { DType } from "./lib/tensor/dtype.ts";
export {
  registerSummary,
  summary,
  type SummaryFormatter,
  type SummaryOptions,
  withSummaryOptions,
} from "./lib/tensor/summary.ts";
export { fromNested, type Tensor, toNested } from "./lib/tensor/tensor.ts";

export * from "./lib/config/api/mod.ts";
export { defaultResolvers, ResolverRegistry } from "./lib/config/resolvers/registry.ts";

export {
  generate,
  type GenerateOptions,
  instantiate,
  isGeneratorConfig,
  isPeriodicSequenceGeneratorConfig,
  isPeriodicTimeSeriesGeneratorConfig,
  setupGenerator,
  setupPeriodicSequenceGenerator,
  setupPeriodicTimeSeriesGenerator,
  type WithRegistry,
} from "./lib/plan/api.ts";
export type { RunEvent, RunEvents, RunState } from "./lib/plan/keys/events.ts";
export type { RunOptions } from "./lib/run/options.ts";
export { run, type RunFileOptions } from "./lib/launch/jobs.ts";
export type { PluginApi } from "./lib/plan/plugin.ts";
export { createRegistry, defaultRegistry } from "./lib/plan/registry.ts";

export * from "./lib/batch/mod.ts";
export * from "./lib/events/mod.ts";
export * from "./lib/records/mod.ts";
export * from "./lib/streams/mod.ts";
