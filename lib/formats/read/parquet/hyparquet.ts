/**
 * The one file that reaches into hyparquet. Its entry point reads whole column chunks, and has none
 * of the decoders that reading a page at a time needs.
 */
export { parquetHeader } from "hyparquet/src/column.js";
export { deltaBinaryUnpack, deltaByteArray, deltaLengthByteArray } from "hyparquet/src/delta.js";
export { readVarInt } from "hyparquet/src/thrift.js";
