/** A word that may stand at the end of a command line. */
export interface Candidate {
  /** The whole word. One that ends in `=`, `.` or `/` is to be continued. */
  readonly word: string;
  readonly doc?: string;
}
