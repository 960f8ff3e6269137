export { type Bounds, bounds, knownFinite, knownValue } from "./bounds.ts";
export { apply, concat, constant, feed, full, iota, matmul, stack, topK } from "./build.ts";
export { loop, scan } from "./control.ts";
export { encode, type Model } from "./model.ts";
export type { Type } from "./node.ts";
export { axisOf, broadcastShapes, promote, type Span, spanOf } from "./shapes.ts";
export { commonType, lift, type Operand, pointwise, Sym } from "./sym.ts";
