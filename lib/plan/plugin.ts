import * as z from "zod";
import { defaultResolvers, type ResolverRegistry } from "../config/mod.ts";
import { defineGenerator } from "../generators/define.ts";
import { slot } from "../generators/params.ts";
import { normal, uniform } from "../random/basic.ts";
import type { Registry } from "../registry/mod.ts";
import { defaultRegistry } from "./registry.ts";

/** What a plugin's default export is called with. */
export interface PluginApi {
  /** Takes new targets. */
  readonly registry: Registry;
  /** Takes new `${name:...}` resolvers. */
  readonly resolvers: ResolverRegistry;
  /** zod, for the schemas of parameters. */
  readonly z: typeof z;
  /** Declares a generator, transformer or step, which `registry` can then take. */
  readonly defineGenerator: typeof defineGenerator;
  /** The schema of a parameter that is a generator of one of the given kinds. */
  readonly slot: typeof slot;
  /** Draws from [0, 1), on a stream. */
  readonly uniform: typeof uniform;
  /** Draws from the standard normal distribution, on a stream. */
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
