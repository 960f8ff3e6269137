/** The resolvers of hya. */
import { nodeCrypto } from "../../builtins.ts";
import type { Call } from "../evaluator.ts";
import { checkTextLength } from "../limits.ts";
import { Node } from "../node.ts";
import * as op from "../python/arithmetic.ts";
import * as math from "../python/math.ts";
import { exp } from "../python/real.ts";
import { str } from "../python/text.ts";
import type { Value } from "../value.ts";
import { makeArray, torchDtype } from "./arrays.ts";
import { expandBraces } from "./braces.ts";
import {
  asString,
  onValues,
  type Resolver,
  type Resolvers,
  stringArgument,
  unary,
} from "./call.ts";
import { absolutePath, urlPath } from "./paths.ts";

function binary(compute: (a: Value, b: Value) => Value): Resolver {
  return onValues(2, 2, ([a, b]) => compute(a, b));
}

function folding(combine: (a: Value, b: Value) => Value): Resolver {
  return onValues(1, Infinity, (args) => args.reduce((a, b) => combine(a, b)));
}

function length({ args: [subject], evaluator }: Call): bigint {
  return BigInt(op.itemsOf(evaluator.raw(subject)).length);
}

function join(items: Value, separator: Value): string {
  const words = op.itemsOf(items).map(str);
  const between = asString(separator);
  checkTextLength(words.reduce((sum, word) => sum + word.length + between.length, 0));
  return words.join(between);
}

function sha256({ args: [subject], evaluator }: Call): string {
  return nodeCrypto().createHash("sha256").update(evaluator.text(subject)).digest("hex");
}

function dtype(call: Call): Node {
  const name = torchDtype(stringArgument(call, 0));
  const node = Node.of(name, call.at, call.at.place);
  node.spelling = `torch.${name}`;
  return node;
}

export const HYA: Resolvers = {
  "hya.add": folding(op.add),
  "hya.asinh": unary(math.realFunction(Math.asinh)),
  "hya.braceexpand": unary((pattern) => expandBraces(asString(pattern))),
  "hya.ceildiv": binary((a, b) => op.negate(op.floorDivide(a, op.negate(b)))),
  "hya.exp": unary(math.realFunction(exp)),
  "hya.floordiv": binary(op.floorDivide),
  "hya.iter_join": binary(join),
  "hya.len": { arity: [1, 1], run: length },
  "hya.log": onValues(1, 2, ([value, base]) => math.log(value, base)),
  "hya.log10": unary(math.log10),
  "hya.max": onValues(1, Infinity, math.max),
  "hya.min": onValues(1, Infinity, math.min),
  "hya.mul": folding(op.multiply),
  "hya.neg": unary(op.negate),
  "hya.np.array": unary((data) => makeArray(data, "float64")),
  "hya.path": unary((path) => absolutePath(asString(path))),
  "hya.pi": onValues(0, 0, () => Math.PI),
  "hya.pow": binary(op.power),
  "hya.sha256": { arity: [1, 1], run: sha256 },
  "hya.sinh": unary(math.realFunction(Math.sinh)),
  "hya.sqrt": unary(math.realFunction(Math.sqrt)),
  "hya.sub": binary(op.subtract),
  "hya.to_path": unary((url) => absolutePath(urlPath(asString(url)))),
  "hya.torch.dtype": { arity: [1, 1], run: dtype },
  "hya.torch.tensor": unary((data) => makeArray(data, "float32")),
  "hya.truediv": binary(op.divide),
};
