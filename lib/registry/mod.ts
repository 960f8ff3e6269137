export { exampleOf, type ParamInfo, paramsOf, typeOf } from "./describe.ts";
export { instantiate, type InstantiateOptions, mappingOf, parseValue } from "./instantiate.ts";
export { Registry } from "./registry.ts";
export { brief, metaOf, parse } from "./schema.ts";
export type { Params, Parsed, Signature, Target } from "./target.ts";
