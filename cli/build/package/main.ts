/** `deno task package`: writes the executables, the wheels and the npm package to `dist/`. */
import { Command, Option } from "commander";
import { createHash } from "node:crypto";
import { cpSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { bundle } from "../bundle.ts";
import { buildId, writeLauncher } from "../launcher.ts";
import { addRuntime } from "../native.ts";
import { fetchRuntimeNotices, NOTICES, noticesFor } from "../notices.ts";
import { isHost, PLATFORMS, type Target, TARGETS } from "../platforms.ts";
import { smokeTest } from "../smoke.ts";
import { ROOT, runTask, withTempFolder } from "../tools.ts";
import { entriesIn } from "./archive.ts";
import type { Payload } from "./contents.ts";
import { tarballOf } from "./npm.ts";
import { wheelOf } from "./wheel.ts";

/** Writes a target's executable to `drafts`, and gives its files for the packages. */
function buildTarget(target: Target, bundled: string, drafts: string): Promise<Payload> {
  return withTempFolder(async (work) => {
    const platform = PLATFORMS[target];
    const app = join(work, "app");
    const executable = join(drafts, `datagen-${target}`);
    cpSync(bundled, app, { recursive: true });
    await addRuntime(app, platform);
    await writeLauncher(app, executable);
    if (isHost(platform)) await smokeTest(executable, work);
    return { platform, build: buildId(app), files: entriesIn(app) };
  }, drafts);
}

/** The lines that `sha256sum --check` reads. */
function checksums(folder: string): string {
  return readdirSync(folder).sort().map((name) => {
    const hash = createHash("sha256").update(Deno.readFileSync(join(folder, name)));
    return `${hash.digest("hex")}  ${name}\n`;
  }).join("");
}

/** Nothing in `folder` is replaced until all has been made. */
async function writePackages(targets: readonly Target[], folder: string): Promise<void> {
  await Deno.mkdir(folder, { recursive: true });
  await withTempFolder(async (work) => {
    const bundled = join(work, "bundle");
    const drafts = join(work, "drafts");
    await Deno.mkdir(drafts);
    const notices = noticesFor(await bundle(bundled), ...await fetchRuntimeNotices());
    for (const place of [bundled, drafts]) await Deno.writeTextFile(join(place, NOTICES), notices);
    const payloads: Payload[] = [];
    for (const target of targets) payloads.push(await buildTarget(target, bundled, drafts));
    for (const { name, bytes } of [...payloads.map(wheelOf), tarballOf(payloads)]) {
      await Deno.writeFile(join(drafts, name), bytes);
    }
    await Deno.writeTextFile(join(drafts, "SHA256SUMS"), checksums(drafts));
    for (const name of readdirSync(drafts).sort()) {
      const path = join(folder, name);
      await Deno.rename(join(drafts, name), path);
      console.error(`Built ${path} (${(Deno.statSync(path).size / 1e6).toFixed(1)} MB)`);
    }
  }, folder);
}

const { target = TARGETS, output } = new Command("deno task package")
  .addOption(new Option("--target <targets...>", "build only these").choices(TARGETS))
  .option("--output <dir>", "write there, and not to dist/")
  .exitOverride(({ exitCode }) => Deno.exit(exitCode === 0 ? 0 : 2))
  .parse().opts<{ target?: Target[]; output?: string }>();

// A task runs in the checkout, but a relative path is meant from where it was typed.
const folder = resolve(Deno.env.get("INIT_CWD") ?? ".", output ?? join(ROOT, "dist"));
await runTask(() => writePackages([...new Set(target)], folder));
