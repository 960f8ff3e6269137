import assert from "node:assert/strict";
import { paramsOf } from "../../lib/registry/describe.ts";
import type { Signature } from "../../lib/registry/mod.ts";
import { registry } from "../support.ts";
import upstream from "./fixtures/targets.json" with { type: "json" };

type Parameters = Record<string, { required?: boolean; default?: unknown }>;

/** Names and defaults in order, as JSON has them. */
function declared(signature: Signature) {
  const params = paramsOf(signature)
    .map((param) => [param.name, param.required ? { required: true } : { default: param.default }]);
  return JSON.parse(JSON.stringify(params, (_, x) => typeof x === "bigint" ? Number(x) : x));
}

/** Targets that take all that startorch's do, and more. */
const WIDENED: Record<string, Parameters> = {
  "startorch.sequence.SineWave": {
    value: {},
    frequency: {},
    phase: { default: 0 },
    amplitude: { default: 1 },
    period: {},
  },
};

for (const entry of upstream) {
  Deno.test(`${entry.defined_as} is declared as in startorch`, () => {
    const target = registry.find(entry.defined_as);
    assert.equal(target.kind, entry.kind);
    for (const name of [...entry.names, entry.defined_as]) {
      assert.ok([target.name, ...target.aliases ?? []].includes(name), name);
    }
    assert.deepEqual(declared(target), Object.entries(WIDENED[target.name] ?? entry.params));
    const factories = (entry._init_ ?? {}) as Record<string, Parameters>;
    assert.deepEqual(Object.keys(target.factories ?? {}).sort(), Object.keys(factories).sort());
    for (const [name, params] of Object.entries(factories)) {
      assert.deepEqual(declared(target.factories![name]), Object.entries(params), name);
    }
  });
}

Deno.test("no other target takes a name of startorch's", () => {
  const known = new Set(upstream.flatMap((entry) => entry.names));
  const names = registry.targets().map(({ name }) => name);
  assert.deepEqual(names.filter((name) => name.startsWith("startorch.") && !known.has(name)), []);
});
