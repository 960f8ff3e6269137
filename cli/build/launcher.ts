import { createHash } from "node:crypto";
import {
  appendFileSync,
  chmodSync,
  readdirSync,
  readFileSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { RunError } from "../../lib/errors.ts";
import { runTool, V8_FLAGS } from "./tools.ts";

/** Digits kept for the script's own length, which must be known before it is filled in. */
const START_WIDTH = 8;

/**
 * Writes `launcher.sh`, followed by the files of `folder`. Among them are `datagen`, the runtime,
 * and what the script gives it. They are not compressed, as every CI job pays for a first run.
 */
export async function writeLauncher(folder: string, output: string): Promise<void> {
  const names = readdirSync(folder).sort();
  const sizes = names.map((name) => statSync(join(folder, name)).size);
  // The script splits the list at spaces, and takes an empty file for a damaged one.
  const unfit = names.find((name, i) => !/^\w[\w.-]*$/.test(name) || sizes[i] === 0);
  if (unfit) throw new RunError(`cannot pack "${unfit}": it is empty, or its name is not plain`);

  const files = names.map((name, i) => `${name}:${sizes[i]}`).join(" ");
  const hash = createHash("sha256").update(files);
  for (const name of names) hash.update(readFileSync(join(folder, name)));
  const checksum = await runTool("sh", ["-c", 'cat "$@" | cksum', "sh", ...names], { cwd: folder });

  const template = readFileSync(join(import.meta.dirname!, "launcher.sh"), "utf8")
    .replace("@BUILD@", hash.digest("hex").slice(0, 16))
    .replace("@FILES@", files)
    .replace("@V8_FLAGS@", V8_FLAGS)
    .replace("@CHECKSUM@", checksum.trim());
  const script = (start: string): Uint8Array =>
    new TextEncoder().encode(template.replace("@START@", start.padStart(START_WIDTH)));
  const scriptLength = script("").length;
  writeFileSync(output, script(String(scriptLength)));
  for (const name of names) appendFileSync(output, readFileSync(join(folder, name)));
  chmodSync(output, 0o755);
}
