import type { Column, Table } from "../table/mod.ts";

/** How a text format spells a table. */
export interface Dialect {
  header(names: readonly string[]): string;
  /** What comes before and after the cell of column `i`. */
  around(column: Column, i: number): [string, string];
  /** A value that is the user's text. */
  text(text: string, column: Column): string;
  /** What stands on both sides of a time. */
  timeQuote(column: Column): string;
  readonly lineEnd: string;
  masked(column: Column, table: Table): string;
  readonly nan: string;
  readonly infinity: string;
}
