import { InputError, type KeyPath, type Place } from "../errors.ts";

/** Gives a config error that does not yet say where it happened a place and a key. */
export function located(error: unknown, place: Place | undefined, key?: KeyPath): unknown {
  if (!(error instanceof InputError) || error.details.place) return error;
  return new InputError(error.reason, { key, ...error.details, place });
}

/** Runs `action`, and blames `place` for the config errors that name no other. */
export function blaming<T>(place: Place | undefined, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw located(error, place);
  }
}

/** The result of `action`, or undefined if it meets a config error. */
export function ignoringInputError<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Quotes a user's text for a message, cut short if it is long. */
export function quote(text: string): string {
  return `"${text.length > 200 ? `${text.slice(0, 200)}...` : text}"`;
}
