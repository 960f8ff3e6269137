/** Starts the executable, reads from it, and sees that it ends. */
"use strict";
const { Buffer } = require("node:buffer");
const { spawn } = require("node:child_process");
const { join } = require("node:path");
const { DatagenError } = require("./errors.cjs");

const NEWLINE = 10;

/** A running `datagen __batches`. If this process dies, that one ends at its next write. */
class Process {
  #child;
  #ended;
  #chunks;
  #unread = Buffer.alloc(0);

  constructor(request) {
    const child = spawn(join(__dirname, "bin", "datagen"), ["__batches"], {
      stdio: ["pipe", "pipe", "inherit"],
      // A program that handles Ctrl-C may still want its next batch.
      detached: true,
    });
    this.#child = child;
    this.#ended = new Promise((resolve) => {
      child.on("exit", (code, signal) => resolve(signal ?? `status ${code}`));
      child.on("error", ({ message }) => resolve(message));
    });
    this.#chunks = child.stdout[Symbol.asyncIterator]();
    // If it has died already, reading its answer says so.
    child.stdin.on("error", () => {}).end(request);
    // Batches that nobody reads must not keep the program alive.
    child.unref();
  }

  async #refill() {
    const { done, value } = await this.#chunks.next();
    if (done) {
      this.#child.ref();
      throw new DatagenError(`datagen ended early, with ${await this.#ended}`, 1);
    }
    this.#unread = value;
  }

  async line() {
    const parts = [];
    while (!this.#unread.includes(NEWLINE)) {
      parts.push(this.#unread);
      await this.#refill();
    }
    const end = this.#unread.indexOf(NEWLINE);
    parts.push(this.#unread.subarray(0, end));
    this.#unread = this.#unread.subarray(end + 1);
    return Buffer.concat(parts).toString();
  }

  async fill(bytes) {
    for (let done = 0; done < bytes.length;) {
      if (this.#unread.length === 0) await this.#refill();
      const copied = this.#unread.copy(bytes, done);
      this.#unread = this.#unread.subarray(copied);
      done += copied;
    }
  }

  async close() {
    this.#child.ref();
    this.#child.kill("SIGKILL");
    this.#child.stdout.destroy();
    await this.#ended;
  }
}

module.exports = { Process };
