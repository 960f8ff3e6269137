/** A JSON Schema, draft 7, which is the draft that every editor reads. */
export type Schema = Readonly<Record<string, unknown>>;

/** The `definitions` of a document, which hold each repeated or recursive part once. */
export class Definitions {
  readonly byName: Record<string, Schema> = {};
  readonly #references = new Map<unknown, Schema>();

  /** A reference to the part that `key` identifies. `make` runs once, and may ask for it again. */
  once(key: unknown, make: () => Schema): Schema {
    if (!this.#references.has(key)) {
      const name = this.#references.size.toString(36);
      this.#references.set(key, { $ref: `#/definitions/${name}` });
      this.byName[name] = make();
    }
    return this.#references.get(key)!;
  }

  /** A reference to `schema`, which equal schemas share. */
  share(schema: Schema): Schema {
    return this.once(JSON.stringify(schema), () => schema);
  }
}

/** Matches a mapping that has `key`, with a value that fits `value`. */
export function having(key: string, value: Schema = {}): Schema {
  return { type: "object", required: [key], properties: { [key]: value } };
}

/** Draft 7 ignores whatever stands beside a `$ref`. */
export function annotated(schema: Schema, notes: Schema): Schema {
  const body = "$ref" in schema ? { allOf: [schema] } : schema;
  return { ...notes, ...body };
}
