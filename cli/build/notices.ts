/** The notices of all that a build carries beside datagen's own code. */
import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { messageOf, RunError } from "../../lib/errors.ts";
import { ONNX_RUNTIME, unpackWheel } from "./pip.ts";
import { withTempFolder } from "./tools.ts";

export const NOTICES = "NOTICES.txt";

/** The npm packages of Deno and ONNX Runtime name this licence, and have no copy of it. */
const MIT = `Permission is hereby granted, free of charge, to any person obtaining a copy of this
software and associated documentation files (the "Software"), to deal in the Software without
restriction, including without limitation the rights to use, copy, modify, merge, publish,
distribute, sublicense, and/or sell copies of the Software, and to permit persons to whom the
Software is furnished to do so, subject to the following conditions:

The above copyright notice and this permission notice shall be included in all copies or
substantial portions of the Software.

THE SOFTWARE IS PROVIDED "AS IS", WITHOUT WARRANTY OF ANY KIND, EXPRESS OR IMPLIED, INCLUDING BUT
NOT LIMITED TO THE WARRANTIES OF MERCHANTABILITY, FITNESS FOR A PARTICULAR PURPOSE AND
NONINFRINGEMENT. IN NO EVENT SHALL THE AUTHORS OR COPYRIGHT HOLDERS BE LIABLE FOR ANY CLAIM,
DAMAGES OR OTHER LIABILITY, WHETHER IN AN ACTION OF CONTRACT, TORT OR OTHERWISE, ARISING FROM, OUT
OF OR IN CONNECTION WITH THE SOFTWARE OR THE USE OR OTHER DEALINGS IN THE SOFTWARE.`;

const HEAD = `datagen carries the works below, each under its own terms. They say nothing of the
terms for datagen itself.

The public holidays are the data of date-holidays, under Creative Commons Attribution-ShareAlike
(CC BY-SA). Its section has the version and the attributions.`;

const BINARIES = [
  `Deno ${Deno.version.deno}: MIT

Copyright the Deno authors

${MIT}

It is the official build, unchanged. It holds V8 (BSD-3-Clause), ICU (Unicode-3.0), TypeScript
(Apache-2.0) and Rust crates, whose terms are with their sources:
https://github.com/denoland/deno/tree/v${Deno.version.deno}`,
  `ONNX Runtime ${ONNX_RUNTIME}: MIT

Copyright (c) Microsoft Corporation

${MIT}

It is the official build, unchanged. The notices of what it holds are at
https://github.com/microsoft/onnxruntime/blob/v${ONNX_RUNTIME}/ThirdPartyNotices.txt`,
];

interface Manifest {
  readonly name?: string;
  readonly version?: string;
  readonly license?: string;
}

function manifestIn(folder: string): Manifest {
  const path = join(folder, "package.json");
  return existsSync(path) ? JSON.parse(Deno.readTextFileSync(path)) : {};
}

/** The npm package that holds `path`. Deno keeps each in a folder that is named for its version. */
function packageOf(path: string): string | undefined {
  const folder = dirname(path);
  if (folder === path) return undefined;
  const { version } = manifestIn(folder);
  return version && folder.endsWith(version) ? folder : packageOf(folder);
}

/** For a package with no licence file: the notices that open its sources, and where its terms are. */
function fromSources({ name, license }: Manifest, sources: readonly string[]): string[] {
  if (!license) throw new RunError(`${name} names no licence, and so cannot be shipped`);
  const heads = sources.filter((path) => existsSync(path))
    .map((path) => /^(\/\/.*\n)*/.exec(Deno.readTextFileSync(path))![0])
    .flatMap((head) => /^\/\/ Copyright[^]*/.test(head) ? [head.replace(/^\/\/ ?/gm, "")] : []);
  const ids = license.split(/[() ]|AND|OR/).filter(Boolean);
  const links = ids.map((id) => `https://spdx.org/licenses/${id}.html`);
  return [...new Set(heads.sort()), `The full terms are at ${links.join(" and ")}`];
}

function noticeOf(folder: string, sources: readonly string[]): string {
  const manifest = manifestIn(folder);
  const { name, version, license = "see below" } = manifest;
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice|copying)/i.test(file));
  const texts = files.sort().map((file) => Deno.readTextFileSync(join(folder, file)).trim());
  const terms = texts.length ? texts : fromSources(manifest, sources);
  return [`${name} ${version}: ${license}`, ...terms].join("\n\n");
}

/**
 * The section on what ONNX Runtime holds. Its wheel has the text, and its npm package does not.
 * Where pip cannot get the wheel there is none, and the link to it has to do.
 */
export function fetchRuntimeNotices(): Promise<string[]> {
  return withTempFolder(async (work) => {
    try {
      await unpackWheel(`onnxruntime==${ONNX_RUNTIME}`, work);
    } catch (error) {
      console.error(`warning: ${NOTICES} only links to ONNX Runtime's third-party notices`);
      console.error(`  they need python3 with pip: ${messageOf(error)}`);
      return [];
    }
    const text = await Deno.readTextFile(join(work, "onnxruntime", "ThirdPartyNotices.txt"));
    return [`What ONNX Runtime ${ONNX_RUNTIME} holds\n\n${text.trim()}`];
  });
}

/** `sources` are the paths of the files that went into the bundle. `more` are further sections. */
export function noticesFor(sources: readonly string[], ...more: readonly string[]): string {
  const packages = [...Map.groupBy(sources, packageOf)]
    .flatMap(([folder, own]) => folder ? [noticeOf(folder, own)] : []).sort();
  return `${[HEAD, ...BINARIES, ...packages, ...more].join(`\n\n${"=".repeat(100)}\n`)}\n`;
}
