/** `deno task test:portable`: other CPUs, under emulation, against this one. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { verifyFile } from "../../lib/manifest/verdict.ts";
import { emulateDeno } from "../executable/emulator.ts";
import { checksums } from "../golden/checksums.ts";
import { inFolder } from "../run/support.ts";
import { probeSums } from "./probes.ts";

const MAIN = join(import.meta.dirname!, "main.ts");
/** `deno task test:portable -- PATTERN` takes only the golden entries whose names match. */
const [PATTERN = "."] = Deno.args;

Deno.test("SSE4 and arm64", (t) =>
  inFolder(async (root) => {
    const cpus = ["sse4", "arm64"] as const;
    const reports = await Promise.all(cpus.map((cpu) => {
      Deno.mkdirSync(join(root, cpu));
      return emulateDeno(cpu, ["run", "-A", "--no-check", MAIN, join(root, cpu), PATTERN]);
    }));
    const here = await probeSums(root);
    for (const [i, cpu] of cpus.entries()) {
      const { probes, golden } = JSON.parse(reports[i]);
      await t.step(`${cpu} gives every golden checksum`, () => {
        const wanted = Object.entries(checksums()).filter(([name]) => name.match(PATTERN));
        assert.ok(wanted.length > 0);
        assert.deepEqual(golden, Object.fromEntries(wanted));
      });
      await t.step(`${cpu} gives the same operators, tables and files`, () => {
        assert.deepEqual(probes, here);
      });
      await t.step(`a chaotic series from ${cpu} verifies, but not with another seed`, async () => {
        const path = join(root, cpu, "lorenz.npy");
        assert.equal((await verifyFile(path)).fault, undefined);
        const manifest = `${path}.manifest.json`;
        const text = Deno.readTextFileSync(manifest);
        Deno.writeTextFileSync(manifest, text.replaceAll('"seed": 0', '"seed": 1'));
        assert.match((await verifyFile(path)).fault!, /row 0/);
      });
    }
  }));
