export { type Digest, type FileSink, isDevice, isTerminal, openFile } from "./sink/file.ts";
export { PipeClosed } from "./sink/io.ts";
export { openStdout } from "./sink/stdout.ts";
