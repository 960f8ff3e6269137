import * as z from "zod";
import { defaultResolvers, type ResolverRegistry } from "../config/mod.ts";
import { defineGenerator } from "../generators/define.ts";
import { slot } from "../generators/params.ts";
import { normal, uniform } from "../random/basic.ts";
import type { Registry } from "../registry/mod.ts";
import { defaultRegistry } from "./registry.ts";

/** What a plugin's default export is called with. */
export interface PluginApi {
  readonly registry: Registry;
  readonly resolvers: ResolverRegistry;
  readonly z: typeof z;
  readonly defineGenerator: typeof defineGenerator;
  /** The schema of a parameter that is a generator of one of the given kinds. */
  readonly slot: typeof slot;
  readonly uniform: typeof uniform;
  readonly normal: typeof normal;
}

export const PLUGIN_API: PluginApi = {
  registry: defaultRegistry,
  resolvers: defaultResolvers,
  z,
  defineGenerator,
  slot,
  uniform,
  normal,
};
