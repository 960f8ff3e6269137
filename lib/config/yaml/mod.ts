export { parseJson, parseYaml, readYaml } from "./read.ts";
export { toYaml } from "./write.ts";
