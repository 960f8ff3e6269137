/** Turns a parameter's zod schema into the JSON Schema of what a file may hold in its place. */
import * as z from "zod";
import { paramsOf, variantsOf } from "../../lib/registry/describe.ts";
import { metaOf, type Params } from "../../lib/registry/mod.ts";
import { members } from "../../lib/registry/schema.ts";
import { defaultText } from "../describe.ts";
import { annotated, type Definitions, having, type Schema } from "./definitions.ts";

export interface Context {
  readonly definitions: Definitions;
  /** The schema of a mapping whose `_target_` is of one of `kinds`. */
  slot(kinds: readonly string[]): Schema;
}

/** An interpolation or `???`, which may stand for any value. */
const LATER = String.raw`\$\{|^\?\?\?$`;
/** Editors read YAML 1.2, where these numbers and bools of YAML 1.1 are strings. */
const OLD_NUMBER = String.raw`^[-+]?\d+[_:][\d_:.]+$`;
const OLD_BOOL = "^(yes|Yes|YES|no|No|NO|on|On|ON|off|Off|OFF)$";

export const UNRESOLVED: Schema = { type: "string", pattern: LATER };

/** A value of `type`. It may also be unresolved, or be a string that matches `spelling`. */
export function typed(type: string, rest: Schema = {}, spelling?: string): Schema {
  return {
    type: [type, "string"],
    pattern: spelling ? `${LATER}|${spelling}` : LATER,
    patternErrorMessage: `Expected ${type}.`,
    ...rest,
  };
}

export function oneOf(values: readonly unknown[]): Schema {
  return { anyOf: [{ enum: values }, UNRESOLVED] };
}

function numberSchema(schema: z.ZodNumber): Schema {
  const { type, ...rest } = z.toJSONSchema(schema, { metadata: z.registry() });
  const bounds = Object.entries(rest).filter(([name, bound]) =>
    /(min|max)imum$/i.test(name) && Math.abs(Number(bound)) < Number.MAX_SAFE_INTEGER
  );
  return typed(String(type), Object.fromEntries(bounds), OLD_NUMBER);
}

/** No key is required, because another file or an override may give it. */
function mappingSchema(params: Params, context: Context): Schema {
  return typed("object", {
    properties: propertiesOf(params, context),
    additionalProperties: false,
  });
}

/** Holds of a mapping that has a `_target_`, and of a formula. */
const NAMED: Schema = { required: ["_target_"] };

/** A mapping without a `_target_` could be a part of either, and is checked as the plain one. */
function eitherSchema(options: readonly z.ZodType[], context: Context): Schema {
  const hasMapping = options.some((option) => inputOf(option).def.type === "object");
  return {
    anyOf: options.map((option) => {
      const schema = valueSchema(option, context);
      return hasMapping && metaOf(option).kinds ? annotated(schema, NAMED) : schema;
    }),
  };
}

function unionSchema(schema: z.ZodType, context: Context): Schema {
  const variants = variantsOf(schema);
  if (!variants) return eitherSchema(members(schema), context);
  const { key, shapes } = variants;
  return typed("object", {
    properties: { [key]: oneOf([...shapes.keys()]) },
    allOf: [...shapes].map(([name, params]) => ({
      if: having(key, { const: name }),
      then: typed("object", {
        properties: { [key]: {}, ...propertiesOf(params, context) },
        additionalProperties: false,
      }),
    })),
  });
}

/** The side of a pipe that says most about what goes in. */
function inputOf(schema: z.ZodType): z.ZodType {
  if (schema.def.type !== "pipe") return schema;
  const { in: before, out } = schema as z.ZodPipe<z.ZodType, z.ZodType>;
  return out.def.type === "transform" ? before : out;
}

function pipeSchema(schema: z.ZodPipe<z.ZodType>, context: Context): Schema {
  const input = inputOf(schema);
  const checked = valueSchema(input, context);
  if (schema.in.def.type !== "transform") return checked;
  // A preprocessor takes more than it hands on: a name's other spellings, or a bare generator.
  if (input.def.type === "enum") return { anyOf: [checked, {}] };
  if (input.def.type !== "object") return checked;
  return eitherSchema([input, ...members(input).filter((part) => metaOf(part).kinds)], context);
}

function convert(schema: z.ZodType, context: Context): Schema {
  const inner = (): Schema => valueSchema((schema as z.ZodOptional<z.ZodType>).unwrap(), context);
  const member = (): Schema => valueSchema(members(schema)[0], context);
  switch (schema.def.type) {
    case "default":
    case "prefault":
    case "optional":
      return inner();
    case "nullable":
      return { anyOf: [inner(), { type: "null" }] };
    case "lazy":
      return context.definitions.once(schema, inner);
    case "pipe":
      return pipeSchema(schema as z.ZodPipe<z.ZodType>, context);
    case "number":
      return numberSchema(schema as z.ZodNumber);
    case "bigint":
      return typed("integer", {}, OLD_NUMBER);
    case "boolean":
      return typed("boolean", {}, OLD_BOOL);
    case "string":
      return { type: "string" };
    case "enum":
      return oneOf((schema as z.ZodEnum).options);
    case "literal":
      return oneOf([...(schema as z.ZodLiteral).values]);
    case "null":
      return typed("null");
    case "array":
      return typed("array", { items: member() });
    case "map":
    case "record":
      return typed("object", { additionalProperties: member() });
    case "object":
      return mappingSchema((schema as z.ZodObject).shape, context);
    case "union":
      return unionSchema(schema, context);
    default:
      // A check that is code can't be read, but its title may tell the type.
      return /^(float|number)$/.test(metaOf(schema).title ?? "")
        ? typed("number", {}, OLD_NUMBER)
        : {};
  }
}

/** A union may name the kinds on behalf of its one option that is a target. */
function optionsWithKinds(union: z.ZodType, kinds: readonly string[]): z.ZodType[] {
  return members(union).map((option) => {
    const isTarget = option.def.type === "custom" && !metaOf(option).title;
    return isTarget ? option.meta({ kinds }) : option;
  });
}

export function valueSchema(schema: z.ZodType, context: Context): Schema {
  const { kinds } = metaOf(schema);
  if (kinds && schema.def.type === "custom") return context.slot(kinds);
  const converted = kinds && schema.def.type === "union"
    ? eitherSchema(optionsWithKinds(schema, kinds), context)
    : convert(schema, context);
  return "$ref" in converted ? converted : context.definitions.share(converted);
}

/** Each parameter's schema, with the text that an editor shows for it. */
export function propertiesOf(params: Params, context: Context): Record<string, Schema> {
  return Object.fromEntries(
    paramsOf({ params: () => params }).map((param) => {
      const fallback = `${param.default === undefined ? "" : "default "}${defaultText(param)}`;
      const description = [`${param.type}, ${fallback}`, param.doc].filter(Boolean).join("\n\n");
      const schema = annotated(valueSchema(params[param.name], context), { description });
      return [param.name, context.definitions.share(schema)];
    }),
  );
}
