export type { Plain, PlainObject } from "../plain.ts";
export type { ResolverOptions } from "../resolvers/registry.ts";
export type { Listing } from "../sources/config.ts";
export {
  compose,
  type ComposeOptions,
  composeSweep,
  type ConfigContext,
  initialize,
} from "./compose.ts";
/** Hands parts of one config to the functions that need them. */
export * as inject from "./inject.ts";
export { ConfigStore, type StoredConfig } from "./store.ts";
