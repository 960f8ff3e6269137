/**
 * The npm package. One file holds every platform, so that it installs with no registry and no
 * script, and one lock file serves a laptop and its CI.
 */
import { createHash } from "node:crypto";
import { join } from "node:path";
import { NOTICES } from "../notices.ts";
import { below, entriesIn, entryOf, tarGz } from "./archive.ts";
import { commandEntry, type Payload, readme, SUMMARY, VERSION } from "./contents.ts";

const THIS_PLATFORM = '$(PATH=/usr/bin:/bin:$PATH && uname -sm | tr " " -)';

function manifest(payloads: readonly Payload[]): object {
  return {
    name: "datagen",
    version: VERSION,
    description: SUMMARY,
    private: true,
    bin: { datagen: "bin/datagen" },
    main: "index.cjs",
    types: "index.d.cts",
    exports: {
      ".": { types: "./index.d.cts", default: "./index.cjs" },
      "./package.json": "./package.json",
    },
    engines: { node: ">=20" },
    os: [...new Set(payloads.map(({ platform }) => platform.os))],
    cpu: [...new Set(payloads.map(({ platform }) => platform.cpu))],
    preferUnplugged: true,
  };
}

export function tarballOf(payloads: readonly Payload[]): { name: string; bytes: Uint8Array } {
  const builds = payloads.map(({ build }) => build).join();
  const build = createHash("sha256").update(builds).digest("hex").slice(0, 16);
  const entries = [
    entryOf("package.json", JSON.stringify(manifest(payloads), null, 2)),
    entryOf("README.md", readme()),
    ...payloads[0].files.filter(({ path }) => path === NOTICES),
    ...entriesIn(join(import.meta.dirname!, "..", "node")),
    commandEntry("bin/datagen", `../libexec/${THIS_PLATFORM}`, build),
    ...payloads.flatMap(({ platform, files }) => below(`libexec/${platform.uname}`, files)),
  ];
  return { name: `datagen-${VERSION}.tgz`, bytes: tarGz(below("package", entries)) };
}
