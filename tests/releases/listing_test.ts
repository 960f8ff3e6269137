/** Every name of every release keeps its meaning. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { byEnding, fits, type Listing, loadCheckout, namesOf } from "./listing.ts";
import { type Parameter, targetListing } from "./listing.ts";
import { readJson, releases } from "./pin.ts";

const checkout = await loadCheckout(join(import.meta.dirname!, "../.."));
const registry = checkout.api.createRegistry();

/** How the parameters of today would break a config that was written for the released ones. */
function breaches(released: Parameter[], today: Parameter[]) {
  const found: string[] = [];
  for (const [position, [name, was]] of released.entries()) {
    const [nameNow, is] = today[position] ?? [];
    if (nameNow !== name) found.push(`${name} is no longer at position ${position}`);
    else if (was !== "required" && is === "required") found.push(`${name} has become required`);
    else if (typeof was === "object" && !isDeepStrictEqual(was, is)) {
      found.push(`${name} has another default`);
    }
  }
  for (const [name, is] of today.slice(released.length)) {
    if (is === "required") found.push(`${name} is new and required`);
  }
  return found;
}

Deno.test("only an optional parameter at the end may be added", () => {
  const a: Parameter = ["a", { default: 1 }];
  assert.deepEqual(breaches([a, ["b", "required"]], [a, ["b", "optional"], ["c", "optional"]]), []);
  assert.deepEqual(breaches([a], [a, ["b", "required"]]), ["b is new and required"]);
  assert.deepEqual(breaches([a], [["b", "optional"], a]), ["a is no longer at position 0"]);
  assert.deepEqual(breaches([a], [["a", "required"]]), ["a has become required"]);
  assert.deepEqual(breaches([a], [["a", { default: 2 }]]), ["a has another default"]);
});

for (const { name: release, folder } of releases()) {
  const { names, targets, slots, shared } = readJson<Listing>(folder, "listing.json");

  Deno.test(`release ${release}: its exports, commands, flags, run keys and resolvers remain`, () => {
    const today = new Set(namesOf(checkout));
    assert.deepEqual(names.filter((name) => !today.has(name)), []);
  });

  Deno.test(`release ${release}: its targets keep their factories, parameters and defaults`, () => {
    const faults = targets.flatMap((released) => {
      const today = targetListing(checkout, registry.find(released.name));
      const found = Object.entries(released.signatures).flatMap(([name, parameters]) => {
        if (!today.signatures[name]) return [`${name} is gone`];
        return breaches(parameters, today.signatures[name]).map((fault) => `${name}: ${fault}`);
      });
      if (today.kind !== released.kind) found.push(`its kind is now ${today.kind}`);
      for (const choice of released.choices) {
        if (!today.choices.includes(choice)) found.push(`${choice} is gone`);
      }
      return found.map((fault) => `${released.name}: ${fault}`);
    });
    assert.deepEqual(faults, []);
  });

  Deno.test(`release ${release}: each alias and short name means the same in each slot`, () => {
    const today = byEnding(registry.targets());
    const faults: string[] = [];
    const check = (name: string, slot: string[], released: string) => {
      const found = registry.matches(name, slot);
      if (found.length === 1 && found[0] === registry.find(released)) return;
      faults.push(`${name} among [${slot}] meant ${released}, not [${found.map((x) => x.name)}]`);
    };
    for (const [name, [owner]] of byEnding(targets)) {
      if (Object.hasOwn(shared, name)) {
        for (const [released, numbers] of Object.entries(shared[name])) {
          for (const number of numbers) check(name, slots[number], released);
        }
        continue;
      }
      // The slot matters only where a later target shares the name.
      const relevant = today.get(name)?.size === 1 ? [[]] : slots;
      for (const slot of relevant) {
        if (fits(owner.kind, slot)) check(name, slot, owner.name);
      }
    }
    assert.deepEqual(faults, []);
  });
}
