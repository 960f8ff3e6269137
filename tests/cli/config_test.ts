import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { folderOf } from "../config/helpers.ts";

const MAIN = fileURLToPath(new URL("../../cli/main.ts", import.meta.url));
const FILES = {
  "my conf/app.yaml": "defaults: [g: x, _self_]\nrows: 1\nname: ${g.kind}-${rows}\n",
  "my conf/g/x.yaml": "kind: x\nlags: [1, 2.0]\n",
};

async function config(...args: string[]) {
  using folder = folderOf(FILES);
  const command = { args: ["run", "-A", "--no-check", MAIN, "config", ...args], cwd: folder.path };
  const { code, stdout, stderr } = await new Deno.Command(Deno.execPath(), command).output();
  return { code, out: new TextDecoder().decode(stdout), err: new TextDecoder().decode(stderr) };
}

Deno.test("config prints YAML, with run keys only where they are given", async () => {
  assert.deepEqual(await config("my conf/app.yaml", "seed=7"), {
    code: 0,
    out: "g:\n  kind: x\n  lags:\n  - 1\n  - 2.0\nrows: 1\nname: ${g.kind}-${rows}\nseed: 7\n",
    err: "",
  });
});

Deno.test("config -m prints a JSON line a job", async () => {
  const { out } = await config(
    "app",
    "--config-dir",
    "my conf",
    "-m",
    "--resolve",
    "~g",
    "name=n${rows}",
    "rows=1,2.0",
  );
  assert.equal(out, '{"rows":1,"name":"n1"}\n{"rows":2.0,"name":"n2.0"}\n');
});

Deno.test("config --explain names the override and the line that it replaced", async () => {
  const { out } = await config("my conf/app.yaml", "rows=5", "--explain", "rows");
  assert.equal(
    out,
    'rows: 5\n  set by override "rows=5"\n  replaced 1 from my conf/app.yaml:2:7\n',
  );
});

Deno.test("a sweep with one bad job exits 2 and prints no job", async () => {
  const { code, out, err } = await config("my conf/app.yaml", "-m", "--resolve", "rows=1,???");
  assert.deepEqual([code, out], [2, ""]);
  assert.match(err, /override "rows=\?\?\?": rows: missing mandatory value/);
});
