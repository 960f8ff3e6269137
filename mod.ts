/** datagen as a library. Everything exported here keeps working in every later release. */
export { InputError, RunError } from "./lib/errors.ts";
export type { DatagenError, ErrorDetails, KeyPath, Place } from "./lib/errors.ts";

export type { Data, DType } from "./lib/tensor/dtype.ts";
export {
  registerSummary,
  summary,
  type SummaryFormatter,
  type SummaryOptions,
  withSummaryOptions,
} from "./lib/tensor/summary.ts";
export { fromNested, toNested } from "./lib/tensor/tensor.ts";
export type { Nested, Scalar, Shape, Tensor } from "./lib/tensor/tensor.ts";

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

// What a plugin is given, and what it declares.
export type { Params, Parsed, Registry, Signature, Target } from "./lib/registry/mod.ts";
export type { Operand, Sym } from "./lib/graph/mod.ts";
export type { normal, Stream, uniform } from "./lib/random/mod.ts";
export type {
  Declaration,
  defineGenerator,
  GeneratorTarget,
  TargetDeclaration,
} from "./lib/generators/define.ts";
export type { Frame, Traceable } from "./lib/generators/frame.ts";
export type { FrameChecks } from "./lib/generators/frame_checks.ts";
export type { FrameRequest, FrameView } from "./lib/generators/frame_view.ts";
export type { Generator, Recipe } from "./lib/generators/generator.ts";
export type { Fields, Input, Kind, Kinds, Output } from "./lib/generators/kinds.ts";
export type { slot } from "./lib/generators/params.ts";

export * from "./lib/batch/mod.ts";
export * from "./lib/events/mod.ts";
export * from "./lib/records/mod.ts";
export * from "./lib/streams/mod.ts";
