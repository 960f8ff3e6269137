/** Whoever ends the process on a run's `signal` may ask to hear of what the run would leave. */
export interface Guard {
  /** Is awaited before the first file is opened. With `longRows`, one tile may take seconds. */
  beforeFiles(longRows: boolean): Promise<void>;
  /** Is told of a folder that must not outlive the process. */
  addScratch(folder: string): void;
}

const guards = new WeakMap<AbortSignal, Guard>();

export function setGuard(signal: AbortSignal, guard: Guard): void {
  guards.set(signal, guard);
}

export function guardOf(signal: AbortSignal | undefined): Guard | undefined {
  return signal && guards.get(signal);
}
