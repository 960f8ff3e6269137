/** The parameters that settle how a file is read, where it can be read in two ways. */
import * as z from "zod";
import { Zone } from "../../time/zone.ts";
import { attempt } from "../sink/temporary.ts";

const isEncoding = (label: string): boolean => Boolean(attempt(() => new TextDecoder(label)));
const isZone = (name: string): boolean => Boolean(attempt(() => new Zone(name)));

export type DateOrder = "dmy" | "mdy" | "ymd";
export type ColumnType = "number" | "text" | "time";

/** They apply to CSV and JSON. Each that is absent is found from the file. */
export interface ReadingOptions {
  readonly delimiter?: string;
  readonly decimal?: "." | ",";
  readonly thousands?: string;
  readonly encoding?: string;
  readonly header?: boolean | number;
  readonly date_order?: DateOrder;
  readonly missing?: readonly string[];
  readonly types?: Readonly<Record<string, ColumnType>>;
  readonly zone?: string;
}

type Schemas = { [Key in keyof ReadingOptions]-?: z.ZodType<ReadingOptions[Key]> };

/** The last parameters of a target that reads a file. */
export function readingParams(): Schemas {
  const character = z.string().transform((text) => text === "\\t" ? "\t" : text)
    .pipe(z.string().regex(/^[^"\r\n\d]$/, "expected one character")).meta({ title: "str" });
  const word = z.union([z.string(), z.number()]).transform(String).meta({ title: "str" });
  return {
    delimiter: character.optional().describe("What lies between the cells of a CSV line"),
    decimal: z.enum([".", ","]).optional().describe("The decimal mark"),
    thousands: character.optional().describe("What groups the digits of a number"),
    encoding: z.string().refine(isEncoding, "expected an encoding such as windows-1250 or sjis")
      .optional().describe("The text's encoding, such as `windows-1250`"),
    header: z.union([z.boolean(), z.int().min(1)]).optional()
      .describe("The line that names the columns; `true` is the first, and `false` none"),
    date_order: z.enum(["dmy", "mdy", "ymd"]).optional().describe("How to read `03/04/2024`"),
    missing: z.array(word).optional().describe("Further words for a missing value"),
    types: z.record(z.string(), z.enum(["number", "text", "time"])).optional()
      .describe("The types of some columns, by name"),
    zone: z.string().refine(isZone, "expected a time zone such as Europe/Berlin").optional()
      .describe("The time zone of times that are written with an offset"),
  };
}

export interface ReadOptions extends ReadingOptions {
  /** The `datagen` metadata of a table that can't store it: CSV or JSON Lines. */
  readonly metadata?: string;
  /** Reads a table by its columns alone, as if it stored no `datagen` metadata. */
  readonly plain?: boolean;
  /** Gives the columns that are no fields too, as the index of each chunk. */
  readonly carry?: boolean;
  /** Where datagen's shortened lists lie in their cells; by default as its metadata says. */
  readonly align?: "start";
  /** Set for one of a folder's files, which may be too many for each to keep another open. */
  readonly isPart?: boolean;
  /** Takes `007` and pandas' index for fields, and decimals for none, as version 1.0 did. */
  readonly released?: boolean;
}
