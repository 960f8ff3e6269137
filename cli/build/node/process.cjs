/** Starts the executable, reads from it, and sees that it ends. */
"use strict";
const { spawn } = require("node:child_process");
const { join } = require("node:path");
const { DatagenError } = require("./errors.cjs");
const { Ring } = require("./ring.cjs");

/** The whole lines of a stream. One that is cut short is dropped. */
async function* linesOf(stream) {
  let rest = "";
  for await (const text of stream.setEncoding("utf8")) {
    const lines = (rest + text).split("\n");
    rest = lines.pop();
    yield* lines;
  }
}

/** A running `datagen __batches`. If this process dies, that one ends at its next write. */
class Process {
  #child;
  #ended;
  #lines;
  #receipts;
  #ring = new Ring(() => this.#receipts.write("."));
  #unread = 0;

  constructor(request) {
    const child = spawn(join(__dirname, "bin", "datagen"), ["__batches"], {
      stdio: ["pipe", "pipe", "inherit", this.#ring.file, "pipe"],
      // A program that handles Ctrl-C may still want its next batch.
      detached: true,
    });
    this.#child = child;
    this.#ended = new Promise((resolve) => {
      child.on("exit", (code, signal) => resolve(signal ?? `status ${code}`));
      child.on("error", ({ message }) => resolve(message));
    });
    this.#lines = linesOf(child.stdout);
    this.#receipts = child.stdio[4].on("error", () => {}).unref();
    // If it has died already, reading its answer says so.
    child.stdin.on("error", () => {}).end(request);
    // Batches that nobody reads must not keep the program alive.
    child.unref();
  }

  async line() {
    // Only a reader that waits keeps the program alive.
    this.#child.stdout.ref();
    const { done, value } = await this.#lines.next();
    this.#child.stdout.unref();
    if (!done) return value;
    this.#child.ref();
    throw new DatagenError(`datagen ended early, with ${await this.#ended}`, 1);
  }

  /** Reads bytes of rows from the ring, as lines say that they are there. */
  async fill(bytes) {
    for (let done = 0; done < bytes.length;) {
      this.#unread ||= Number(await this.line());
      const length = this.#ring.readInto(bytes.subarray(done, done + this.#unread));
      this.#unread -= length;
      done += length;
    }
  }

  async close() {
    this.#child.ref();
    this.#child.kill("SIGKILL");
    this.#child.stdout.destroy();
    this.#receipts.destroy();
    this.#ring.close();
    await this.#ended;
  }
}

module.exports = { Process };
