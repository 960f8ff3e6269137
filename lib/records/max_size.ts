import { InputError } from "../errors.ts";

let defaultMaxSize = 10;

export function checkMaxSize(maxSize: number): number {
  if (Number.isSafeInteger(maxSize) && maxSize > 0) return maxSize;
  throw new InputError(`maxSize must be a whole number of at least 1, not ${maxSize}`);
}

/** How many values a new record keeps unless it is given a `maxSize`. At first, 10. */
export function getMaxSize(): number {
  return defaultMaxSize;
}

/** Sets that number for the records made from now on. */
export function setMaxSize(maxSize: number): void {
  defaultMaxSize = checkMaxSize(maxSize);
}
