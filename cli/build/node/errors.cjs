"use strict";

class DatagenError extends Error {
  name = "DatagenError";

  constructor(message, exitCode) {
    super(message);
    this.exitCode = exitCode;
  }
}

module.exports = { DatagenError };
