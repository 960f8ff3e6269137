import type { RunOptions } from "../run/options.ts";

/** What a command line adds, for launchers. */
export interface LaunchOptions extends RunOptions {
  /** Is told how work stands that has no rows to count, for a line that is redrawn. */
  readonly status?: (line: string) => void;
  /** Gives the command that starts datagen again. */
  readonly command?: () => Promise<string[]>;
  /** The files of the plugins that are loaded. */
  readonly plugins?: readonly string[];
}
