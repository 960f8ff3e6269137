"use strict";
const { readBatches } = require("./stream.cjs");
const { DatagenError } = require("./errors.cjs");
const { RING_FIELDS } = require("./ring.cjs");

/** JSON that keeps what `JSON.stringify` would lose: big integers, NaN and the infinities. */
function encode(value, key) {
  if (value === null || ["number", "bigint", "boolean"].includes(typeof value)) return `${value}`;
  if (typeof value === "string") return JSON.stringify(value);
  if (value instanceof Date) return JSON.stringify(value.toISOString());
  if (value instanceof URL) return JSON.stringify(require("node:url").fileURLToPath(value));
  if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    return `[${Array.from(value, (item, i) => encode(item, `${key}[${i}]`))}]`;
  }
  if (typeof value !== "object") {
    throw new TypeError(`${key}: a config cannot hold a value of type ${typeof value}`);
  }
  const entries = (value instanceof Map ? [...value] : Object.entries(value))
    .filter(([, item]) => item !== undefined)
    .map(([name, item]) => {
      return `${JSON.stringify(String(name))}: ${encode(item, key ? `${key}.${name}` : name)}`;
    });
  return `{${entries}}`;
}

function requestOf(config, { plugins = [], ...overrides }, share) {
  const isMapping = typeof config === "object" && config !== null && !Array.isArray(config);
  if (typeof config !== "string" && !isMapping) {
    throw new TypeError("a config is a path or an object");
  }
  return encode({ config, overrides, plugins: [plugins].flat(), ...share, ...RING_FIELDS }, "");
}

async function generate(config, overrides = {}) {
  let whole;
  for await (const arrays of readBatches(requestOf(config, overrides), true)) whole = arrays;
  return whole;
}

function batches(config, { start_batch = 0, rank = 0, world_size = 1, ...overrides } = {}) {
  for (const [key, value] of Object.entries({ start_batch, rank, world_size })) {
    if (Number.isSafeInteger(value) && value >= 0) continue;
    throw new DatagenError(`${key}: expected a whole number, not ${value}`, 2);
  }
  if (rank >= world_size) throw new DatagenError("rank: expected 0 to world_size - 1", 2);
  const share = { first: start_batch + rank, stride: world_size };
  return readBatches(requestOf(config, overrides, share), false);
}

module.exports = { batches, DatagenError, generate };
