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

/** Tells the files of `folder` from those of any other build. */
export function buildId(folder: string): string {
  const hash = createHash("sha256");
  for (const name of readdirSync(folder).sort()) {
    const bytes = readFileSync(join(folder, name));
    hash.update(`${name}:${bytes.length} `).update(bytes);
  }
  return hash.digest("hex").slice(0, 16);
}

/** The shell script `name`, which finds the program's files, and then the lines that run them. */
export function startScript(name: string): string {
  return [name, "start.sh"].map((part) => readFileSync(join(import.meta.dirname!, part), "utf8"))
    .join("\n").replace("@V8_FLAGS@", V8_FLAGS);
}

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
  const checksum = await runTool("sh", ["-c", 'cat "$@" | cksum', "sh", ...names], { cwd: folder });

  const template = startScript("launcher.sh")
    .replace("@BUILD@", buildId(folder))
    .replace("@FILES@", files)
    .replace("@CHECKSUM@", checksum.trim());
  const script = (start: string): Uint8Array =>
    new TextEncoder().encode(template.replace("@START@", start.padStart(START_WIDTH)));
  const scriptLength = script("").length;
  writeFileSync(output, script(String(scriptLength)));
  for (const name of names) appendFileSync(output, readFileSync(join(folder, name)));
  chmodSync(output, 0o755);
}
