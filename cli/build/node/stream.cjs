/** Reads the executable's answer: lines of JSON, and the rows that they announce. */
"use strict";
const { Buffer } = require("node:buffer");
const { emitWarning } = require("node:process");
const { DatagenError } = require("./errors.cjs");
const { Process } = require("./process.cjs");

/** Node 20 has no Float16Array. */
function halfToFloat(bits) {
  const sign = bits >> 15 ? -1 : 1;
  const exponent = bits >> 10 & 31;
  const fraction = bits & 1023;
  if (exponent === 31) return fraction ? NaN : sign * Infinity;
  if (exponent === 0) return sign * fraction * 2 ** -24;
  return sign * (1024 + fraction) * 2 ** (exponent - 25);
}

function storedAs({ dtype, holder }) {
  return dtype === "float16" ? Uint16Array : globalThis[holder];
}

function rowBytes(array) {
  return array.shape.reduce((size, length) => size * length, storedAs(array).BYTES_PER_ELEMENT);
}

/** A batch from its pieces, each of which has the bytes of every array. */
function batchOf(arrays, pieces, leadingShape) {
  return Object.fromEntries(arrays.map(({ name, dtype, shape }, i) => {
    const parts = pieces.map((piece) => piece[i]);
    // The copy has a buffer of its own, where a small `Buffer` lies in a pool.
    const bytes = parts.length === 1 ? parts[0] : new Uint8Array(Buffer.concat(parts));
    const stored = new (storedAs(arrays[i]))(bytes.buffer);
    const data = dtype === "float16" ? Float32Array.from(stored, halfToFloat) : stored;
    return [name, { dtype, shape: [...leadingShape, ...shape], data }];
  }));
}

/** The header, and then a message for each run of rows. */
async function* messagesOf(child) {
  while (true) {
    const message = JSON.parse(await child.line());
    if ("end" in message) return;
    if ("error" in message) throw new DatagenError(message.error, message.exit_code);
    if ("warning" in message) emitWarning(message.warning, "DatagenWarning");
    else yield message;
  }
}

/** The process lives from the first batch until this ends. With `isWhole` there is just one. */
async function* readBatches(request, isWhole) {
  const child = new Process(request);
  try {
    const messages = messagesOf(child);
    const { arrays, batch_rows, scalar } = (await messages.next()).value;
    const size = isWhole ? Infinity : batch_rows ?? Infinity;
    let pieces = [];
    let filled = 0;
    for await (const { rows } of messages) {
      for (let left = rows; left > 0;) {
        const length = Math.min(left, size - filled);
        const piece = arrays.map((array) => new Uint8Array(length * rowBytes(array)));
        for (const bytes of piece) await child.fill(bytes);
        pieces.push(piece);
        left -= length;
        filled += length;
        if (filled < size) continue;
        yield batchOf(arrays, pieces, [filled]);
        pieces = [];
        filled = 0;
      }
    }
    if (filled > 0 || isWhole) yield batchOf(arrays, pieces, scalar ? [] : [filled]);
  } finally {
    await child.close();
  }
}

module.exports = { readBatches };
