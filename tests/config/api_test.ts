import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import * as z from "zod";
import { compose, composeSweep, ConfigStore, initialize, inject } from "../../lib/config/mod.ts";
import { folderOf, refuses } from "./helpers.ts";

const configs = {
  "app.yaml": "defaults: [db: a]\nurl: ${db.host}:1",
  "db/a.yaml": "host: a",
  "db/b.yaml": "host: b",
};

Deno.test("compose reads a folder, a file or embedded texts", () => {
  using folder = folderOf(configs);
  const expected = { db: { host: "b" }, url: "b:1" };
  const overrides = ["db=b"];
  assert.deepEqual(compose("app", { configDir: pathToFileURL(folder.path), overrides }), expected);
  assert.deepEqual(compose(`${folder.path}/app.yaml`, { overrides }), expected);
  assert.deepEqual(compose("app", { configs, overrides }), expected);
  assert.equal(compose("app", { configs, resolve: false }).url, "${db.host}:1");
  assert.deepEqual(
    composeSweep("app", { configs, overrides: ["db=glob(*)"] }).map(({ url }) => url),
    ["a:1", "b:1"],
  );
});

Deno.test("default overrides yield to the caller's", () => {
  const options = { configs, defaultOverrides: ["db=b", "+n=1"] };
  assert.deepEqual(compose("app", options), { db: { host: "b" }, url: "b:1", n: 1 });
  for (const n of ["n=2", "+n=2", "++n=2"]) {
    assert.deepEqual(compose("app", { ...options, overrides: ["db=a", n] }), {
      db: { host: "a" },
      url: "a:1",
      n: 2,
    });
  }
});

Deno.test("initialize nests, restores after a throw, and keeps concurrent scopes apart", async () => {
  const named = (jobName: string) => ({
    configs: { "c.yaml": "name: ${hydra:job.name}" },
    jobName,
  });
  const name = () => compose("c").name;
  {
    using _outer = initialize(named("outer"));
    assert.equal(initialize(named("inner"), name), "inner");
    assert.throws(() => {
      using _inner = initialize(named("inner"));
      throw new Error(String(name()));
    }, /inner/);
    assert.equal(name(), "outer");
  }
  refuses(name, /no such config file/);
  const later = (jobName: string) => initialize(named(jobName), () => Promise.resolve().then(name));
  assert.deepEqual(await Promise.all([later("a"), later("b")]), ["a", "b"]);
});

Deno.test("a zod-typed node gives defaults, and checks what files and overrides put in", () => {
  const Db = z.object({
    host: z.string(),
    port: z.int().default(5432),
    tls: z.boolean().optional(),
  });
  const store = new ConfigStore()
    .store({ group: "db", name: "base", node: Db })
    .store({ name: "app", node: { defaults: [{ db: "base" }], debug: false } });
  const configs = {
    "db/prod.yaml": "defaults: [base]\nhost: p",
    "db/slip.yaml": "defaults: [base]\nhost: p\nprot: 1",
  };
  const app = (...overrides: string[]) => compose("app", { store, configs, overrides });
  assert.deepEqual(app("db=prod", "db.tls=true", "+db.x=1"), {
    db: { host: "p", port: 5432, tls: true, x: 1 },
    debug: false,
  });
  refuses(app, /db.host: missing mandatory value/);
  refuses(
    () => app("db=prod", "db.port=abc"),
    /override "db.port=abc": db.port: .*expected number/,
  );
  refuses(() => app("db=slip"), /db\/slip.yaml:3:7: db.prot: .*\n.*did you mean port/);
  const { db } = compose("app", { store, overrides: ["db.host=h"], schema: z.object({ db: Db }) });
  assert.equal(db.port + 1, 5433);
});

Deno.test("a schema can be the primary config, with a defaults list", () => {
  const node = z.object({
    db: z.object({ host: z.string() }),
    wait: z.string().default("2").transform(Number),
  });
  const store = new ConfigStore().store({ name: "typed", node, defaults: ["_self_", { db: "a" }] });
  assert.deepEqual(compose("typed", { store, configs }), { db: { host: "a" }, wait: 2 });
});

Deno.test("inject fills parameters from the config, and the caller's win", async () => {
  const connect = inject.use(
    "db.replicas[0]",
    ({ host, port }: { host: string; port: number }) => `${host}:${port}`,
  );
  const db = inject.use("db");
  refuses(inject.get, /no config yet/);
  refuses(connect, /no config yet/);
  assert.equal(connect({ host: "h", port: 1 }), "h:1");

  const config = {
    db: { replicas: [{ host: "r", port: 2 }] },
    config: { api_test: { size: 3, load: { size: 4 } } },
  };
  inject.init(config);
  assert.deepEqual([connect(), connect({ host: "h" }), inject.get()], ["r:2", "h:2", config]);
  assert.deepEqual({ ...db }, config.db);
  const load = ({ size }: { size: number }) => size;
  assert.deepEqual([
    inject.use(import.meta, load)(),
    inject.use(import.meta, load, { scope: "fn" })(),
  ], [3, 4]);
  assert.equal(inject.use("db", ({ all }: { all: object }) => all, { as: "all" })(), config.db);
  refuses(() => inject.use("absent").x, /no section absent/);

  const test = { db: { replicas: [{ host: "t", port: 9 }] } };
  assert.equal(await inject.override(test, () => Promise.resolve().then(() => connect())), "t:9");
  {
    using _ = inject.override(test);
    assert.equal(db.replicas, test.db.replicas);
  }
  assert.equal(connect(), "r:2");
});
