/** What the kernel imports. It has one instance on a thread, and so one host at a time. */

/** Arguments and results are addresses in the kernel's memory, but for indices into arrays. */
export interface Host {
  fillPowers(): void;
  refill(window: number, first: number): void;
  flush(out: number): number;
  spell(cell: number, index: number, out: number): number;
}

let current: Host | undefined;

/** Answers the kernel with `host` while `work` runs. */
export function hosting(host: Host, work: () => void): void {
  current = host;
  try {
    work();
  } finally {
    current = undefined;
  }
}

export function fillPowers(): void {
  current!.fillPowers();
}

export function refill(window: number, first: number): void {
  current!.refill(window, first);
}

export function flush(out: number): number {
  return current!.flush(out);
}

export function spell(cell: number, index: number, out: number): number {
  return current!.spell(cell, index, out);
}
