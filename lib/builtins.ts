/**
 * Node's slow modules, loaded when they are first called for. Deno compiles each from its source
 * in every thread, and the first takes a fifth of a small run's time.
 */
import type * as crypto from "node:crypto";
import type * as fs from "node:fs";
import type * as zlib from "node:zlib";

export function nodeCrypto(): typeof crypto {
  return process.getBuiltinModule("node:crypto");
}

export function nodeFs(): typeof fs {
  return process.getBuiltinModule("node:fs");
}

export function nodeZlib(): typeof zlib {
  return process.getBuiltinModule("node:zlib");
}
