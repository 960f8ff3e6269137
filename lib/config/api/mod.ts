export {
  compose,
  type ComposeOptions,
  composeSweep,
  type ConfigContext,
  initialize,
} from "./compose.ts";
export * as inject from "./inject.ts";
export { ConfigStore, type StoredConfig } from "./store.ts";
