export { exampleOf, type ParamInfo, paramsOf, typeOf } from "./describe.ts";
export { instantiate, type InstantiateOptions, mappingOf, parseValue } from "./instantiate.ts";
export { Registry } from "./registry.ts";
export { brief, metaOf, parse } from "./schema.ts";
export { defineTarget, type Params, type Parsed, type Signature, type Target } from "./target.ts";
