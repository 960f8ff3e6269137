/** The file through which the executable hands over rows. It fills it round and round. */
"use strict";
const { randomUUID } = require("node:crypto");
const { closeSync, constants, openSync, readSync, unlinkSync, writeFileSync } = require("node:fs");
const { tmpdir } = require("node:os");
const { join } = require("node:path");
const { platform } = require("node:process");

const BYTES = 2 ** 22;
const QUARTER = BYTES / 4;
/** Linux's O_TMPFILE, for which Node has no name. */
const NAMELESS = 0o20000000 | constants.O_DIRECTORY | constants.O_RDWR;

/** What a request says of it. The numbers of its descriptors are their places in `stdio`. */
const RING_FIELDS = { ring_file: 3, ring_bytes: BYTES, ring_receipts: 4 };

/** A full disk fails here, and not with a signal at a write to the executable's mapping. */
function reserved(file) {
  try {
    writeFileSync(file, new Uint8Array(BYTES));
    return file;
  } catch (error) {
    closeSync(file);
    throw error;
  }
}

function namelessFile() {
  try {
    if (platform === "linux") return reserved(openSync("/dev/shm", NAMELESS, 0o600));
  } catch {
    // A container may have no shared memory, or none left.
  }
  const path = join(tmpdir(), `datagen-${randomUUID()}`);
  const file = openSync(path, "wx+", 0o600);
  unlinkSync(path);
  return reserved(file);
}

class Ring {
  file = namelessFile();
  #position = 0;

  /** `onQuarter` is called for each quarter of the file that has been read. */
  constructor(onQuarter) {
    this.onQuarter = onQuarter;
  }

  /** Copies the next bytes, up to the end of their quarter, and gives their number. */
  readInto(target) {
    const most = Math.min(target.length, QUARTER - this.#position % QUARTER);
    const length = readSync(this.file, target, 0, most, this.#position);
    this.#position = (this.#position + length) % BYTES;
    if (this.#position % QUARTER === 0) this.onQuarter();
    return length;
  }

  close() {
    closeSync(this.file);
  }
}

module.exports = { Ring, RING_FIELDS };
