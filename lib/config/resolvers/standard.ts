/** The resolvers of OmegaConf and Hydra, and `eval`. */

import { formatFault, formatKey, InputError } from "../../errors.ts";
import type { Call, Result } from "../evaluator.ts";
import { parseElement } from "../grammar/interpolation.ts";
import { Node } from "../node.ts";
import { kindOf, str } from "../python/text.ts";
import type { Key } from "../value.ts";
import { parseYaml } from "../yaml/mod.ts";
import { type Resolvers, stringArgument, unary } from "./call.ts";
import { calculate } from "./calculator.ts";
import { strftime } from "./strftime.ts";

function env(call: Call): Result {
  const { args, evaluator } = call;
  const name = stringArgument(call, 0);
  const set = evaluator.root.at(["hydra", "job", "env_set", name]);
  if (set && !evaluator.isFollowing(set)) return str(evaluator.value(set));
  const value = /^[^=\0]+$/.test(name) ? Deno.env.get(name) : undefined;
  if (value !== undefined) return value;
  if (args.length < 2) {
    throw new InputError(`the environment variable ${name} is not set`, {
      hint: `set it, or give a default: \${oc.env:${name},DEFAULT}`,
    });
  }
  return evaluator.raw(args[1]) === null ? null : evaluator.text(args[1]);
}

function select({ at, evaluator }: Call, key: string, fallback: Result = null): Result {
  const node = evaluator.select(key, at);
  return node && !node.isMissing ? node : fallback;
}

function decode(call: Call): Result {
  if (call.evaluator.value(call.args[0]) === null) return null;
  return call.evaluator.evaluate(parseElement(stringArgument(call, 0)), call.at);
}

function create({ args: [source], at, evaluator }: Call): Result {
  let value = evaluator.raw(source);
  if (typeof value === "string") value = parseYaml(value, "the argument of oc.create") ?? new Map();
  if (typeof value === "string") value = new Map([[value, null]]);
  if (typeof value !== "object") throw new InputError(`cannot make a config of ${kindOf(value)}`);
  return Node.of(value, at.parent, at.place);
}

function deprecated(call: Call): Result {
  const { args, at, evaluator } = call;
  const target = evaluator.require(stringArgument(call, 0), at);
  const message = args.length > 1
    ? stringArgument(call, 1)
    : "$OLD_KEY is deprecated; use $NEW_KEY";
  const warning = message.replace(/\$(OLD|NEW)_KEY/g, (_, which) => {
    const node = which === "OLD" ? at : target;
    return formatKey(node.path());
  });
  evaluator.environment.warn(warning);
  return target;
}

function mappingAt(call: Call): Map<Key, Node> {
  const key = stringArgument(call, 0);
  const { content } = call.evaluator.require(key, call.at);
  if (content instanceof Map) return content;
  throw new InputError(`${key} is ${kindOf(content)}, not a mapping`);
}

function values(call: Call): Node {
  const list = new Node(call.at.parent, call.at.place);
  list.content = [...mappingAt(call).values()];
  return list;
}

/** The null that Hydra gives for what it does not know, with a warning. */
function unknown({ at, evaluator }: Call, what: string, hint: string): null {
  const details = { place: at.place, key: at.path(), hint };
  evaluator.environment.warn(formatFault(`${what}, so it gives null`, details));
  return null;
}

function hydra(call: Call): Result {
  const key = `hydra.${stringArgument(call, 0)}`;
  if (call.evaluator.select(key, call.at)) return select(call, key);
  return unknown(
    call,
    `${key} is not set`,
    `set it, or give a default: \${oc.select:${key},DEFAULT}`,
  );
}

/** No Python runs, so the version is fixed: a config then gives the same on every machine. */
const PYTHON_VERSION = new Map([["major", "3"], ["minor", "3.11"], ["micro", "3.11.0"]]);

function pythonVersion(call: Call): Result {
  const level = call.args.length ? stringArgument(call, 0) : "minor";
  return PYTHON_VERSION.get(level) ??
    unknown(call, `python_version has no level "${level}"`, "write major, minor or micro");
}

export const STANDARD: Resolvers = {
  "oc.env": { arity: [1, 2], run: env },
  "oc.select": {
    arity: [1, 2],
    run: (call) => select(call, stringArgument(call, 0), call.args[1]),
  },
  "oc.decode": { arity: [1, 1], run: decode },
  "oc.create": { arity: [1, 1], run: create },
  "oc.deprecated": { arity: [1, 2], run: deprecated },
  "oc.dict.keys": { arity: [1, 1], run: (call) => [...mappingAt(call).keys()] },
  "oc.dict.values": { arity: [1, 1], run: values },
  now: {
    arity: [1, 1],
    run: (call) => strftime(stringArgument(call, 0), call.evaluator.environment.now),
  },
  hydra: { arity: [1, 1], run: hydra },
  python_version: { arity: [0, 1], run: pythonVersion },
  eval: unary((expression) => calculate(str(expression))),
};
