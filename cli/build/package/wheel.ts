/** A wheel: the Python module, the command, and the program in the environment's `libexec`. */
import { join } from "node:path";
import { RunError } from "../../../lib/errors.ts";
import { NOTICES } from "../notices.ts";
import { below, entriesIn, type Entry, entryOf, zip } from "./archive.ts";
import { commandEntry, type Payload, readme, SUMMARY, VERSION } from "./contents.ts";

/** PyPI's limit for a file. */
const MOST_BYTES = 100e6;
const STEM = `datagen-${VERSION}`;
const INFO = `${STEM}.dist-info`;
const LIBEXEC = "libexec/datagen";

function metadata(): string {
  return `Metadata-Version: 2.1
Name: datagen
Version: ${VERSION}
Summary: ${SUMMARY}
Classifier: Private :: Do Not Upload
Classifier: Typing :: Typed
Requires-Python: >=3.10
Requires-Dist: numpy>=1.22
Description-Content-Type: text/markdown

${readme()}`;
}

function record(entries: readonly Entry[]): Entry {
  const lines = entries.map(({ path, sha256, size }) => `${path},sha256=${sha256},${size}\n`);
  return entryOf(`${INFO}/RECORD`, `${lines.join("")}${INFO}/RECORD,,\n`);
}

export function wheelOf({ platform, build, files }: Payload): { name: string; bytes: Uint8Array } {
  const tag = `py3-none-${platform.wheelTag}`;
  const wheel = `Wheel-Version: 1.0\nGenerator: datagen\nRoot-Is-Purelib: false\nTag: ${tag}\n`;
  const entries = [
    ...below("datagen", entriesIn(join(import.meta.dirname!, "..", "python", "datagen"))),
    ...below(`${STEM}.data/data/${LIBEXEC}`, [...files, commandEntry("start", ".", build)]),
    commandEntry(`${STEM}.data/scripts/datagen`, `../${LIBEXEC}`, build),
    ...below(INFO, [
      entryOf("METADATA", metadata()),
      entryOf("WHEEL", wheel),
      ...files.filter(({ path }) => path === NOTICES),
    ]),
  ];
  const name = `${STEM}-${tag}.whl`;
  const bytes = zip([...entries, record(entries)]);
  if (bytes.length >= MOST_BYTES) throw new RunError(`${name} would have ${bytes.length} bytes`);
  return { name, bytes };
}
