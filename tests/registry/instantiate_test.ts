import assert from "node:assert/strict";
import * as z from "zod";
import { parseYaml } from "../../lib/config/mod.ts";
import { instantiate, Registry } from "../../lib/registry/mod.ts";

const registry = new Registry()
  .register({
    name: "app.shapes.Point",
    aliases: ["app.shapes.point.Point2D"],
    kind: "shape",
    params: () => ({ x: z.number(), y: z.int().default(0) }),
    create: ({ x, y }) => [x, y],
    factories: { diagonal: { params: () => ({ at: z.number() }), create: ({ at }) => [at, at] } },
  })
  .register({ name: "app.maps.Point", kind: "place", create: () => "here" })
  .register({
    name: "app.Box",
    params: () => ({ item: z.unknown() }),
    create: ({ item }) => ({ boxed: item }),
  })
  .register({
    name: "app.Pin",
    params: () => ({ at: z.string().meta({ kinds: ["place"] }) }),
    create: ({ at }) => at,
  })
  .register({ name: "later.Box", create: () => "another box" })
  .registerValue("app.PI", 3.14);

const build = (yaml: string) => instantiate(registry, parseYaml(yaml, "test.yaml"));
const POINT = "{_target_: shapes.Point, x: 1}";

Deno.test("full names, aliases and unambiguous endings all find a target", () => {
  for (const name of ["app.shapes.Point", "app.shapes.point.Point2D", "Point2D", "shapes.Point"]) {
    assert.deepEqual(build(`{_target_: ${name}, x: 1.5}`), [1.5, 0]);
  }
  assert.throws(() => build("_target_: Point"), /ambiguous\n.*app.shapes.Point, app.maps.Point/);
  assert.equal(build("{_target_: Pin, at: {_target_: Point}}"), "here");
  assert.deepEqual(build("{_target_: Box, item: a}"), { boxed: "a" });
});

Deno.test("a name never loads code, and slips get a suggestion", () => {
  for (const name of ["os.system", "./evil.ts", "constructor", "__proto__"]) {
    assert.throws(() => build(`_target_: ${name}`), /_target_: unknown target/);
  }
  assert.throws(() => build("_target_: app.shapes.Piont"), /did you mean app.shapes.Point\?/);
  assert.throws(
    () => build("{_target_: Box, itme: 1}"),
    /itme: unknown parameter.*\n {2}did you mean item\?/,
  );
  assert.throws(() => build("{_target_: Point2D, _init_: diagnal}"), /did you mean diagonal\?/);
  assert.throws(() => build("{_target_: Point2D, _init_: toString}"), /has no factory/);
});

Deno.test("errors name the key through any nesting", () => {
  const inBox = (item: string) => () => build(`{_target_: Box, item: [0, ${item}]}`);
  assert.throws(inBox("{_target_: Point2D}"), /item\[1\]\.x: is required/);
  assert.throws(
    inBox("{_target_: Point2D, x: a}"),
    /item\[1\]\.x: expected a finite number, got "a"/,
  );
  assert.throws(
    inBox("{_target_: Point2D, _args_: [1, 0.5]}"),
    /item\[1\]\._args_\[1\]: expected an integer/,
  );
});

Deno.test("_args_ fills parameters in order, and _init_ picks a factory", () => {
  assert.deepEqual(build("{_target_: Point2D, _args_: [1], y: 2}"), [1, 2]);
  assert.throws(
    () => build("{_target_: Point2D, _args_: [1], x: 2}"),
    /x: is also given in _args_/,
  );
  assert.throws(
    () => build("{_target_: Point2D, _args_: [1, 2, 3]}"),
    /_args_: must have a length of at most 2/,
  );
  assert.deepEqual(build("{_target_: Point2D, _init_: diagonal, at: 4}"), [4, 4]);
  assert.deepEqual(instantiate(registry, { _target_: "Point2D", x: 1 }, { params: { x: 5 } }), [
    5,
    0,
  ]);
});

Deno.test("_partial_ and _call_ put the call off", () => {
  const partial = build("{_target_: Point2D, _partial_: true, y: 2}") as (
    params: object,
  ) => unknown;
  assert.deepEqual([partial({ x: 1 }), partial({ x: 1, y: 3 })], [[1, 2], [1, 3]]);
  assert.deepEqual((build("{_target_: Point2D, _call_: false}") as typeof partial)({ x: 7 }), [
    7,
    0,
  ]);
  assert.equal(build("{_target_: app.PI, _call_: false}"), 3.14);
});

Deno.test("_recursive_ and _convert_ decide what an untyped parameter is given", () => {
  const boxed = (keys: string) => (build(`{_target_: Box, ${keys}}`) as { boxed: unknown }).boxed;
  assert.deepEqual(
    boxed(`item: {a: ${POINT}, b: 2}`),
    new Map<string, unknown>([["a", [1, 0]], ["b", 2n]]),
  );
  assert.deepEqual(boxed(`_convert_: all, item: {a: ${POINT}, b: 2}`), { a: [1, 0], b: 2 });
  assert.deepEqual(boxed(`_convert_: all, _recursive_: false, item: ${POINT}`), {
    _target_: "shapes.Point",
    x: 1,
  });
  assert.deepEqual(boxed("_convert_: all, item: {_target_: Box, item: {b: 2}}"), {
    boxed: { b: 2 },
  });
  assert.throws(
    () => boxed("_convert_: some, item: 1"),
    /_convert_: expected one of none, partial/,
  );
  assert.equal(build("{_target_: Pin, _recursive_: false, at: {_target_: Point}}"), "here");
});
