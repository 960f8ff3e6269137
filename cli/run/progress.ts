/** The progress bar: one line of stderr, redrawn by the run's events. */
import { EventManager } from "../../lib/events/mod.ts";
import type { RunEvents, RunState } from "../../lib/plan/keys/events.ts";

/** Milliseconds between redraws, and before the first: a quick run shows nothing. */
const INTERVAL = 200;
const BAR = 20;
const PREFIXES = ["", "k", "M", "G", "T"];

function compact(value: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(1, value)) / 3));
  const scaled = Number((value / 1000 ** power).toPrecision(3));
  return `${scaled}${PREFIXES[power]}`;
}

function clock(seconds: number): string {
  const whole = Math.ceil(seconds);
  const two = (n: number): string => String(n % 60).padStart(2, "0");
  const minutes = Math.floor(whole / 60);
  const hours = Math.floor(minutes / 60);
  return hours > 0 ? `${hours}:${two(minutes)}:${two(whole)}` : `${minutes}:${two(whole)}`;
}

export function progressLine({ job, jobs, rows, total, seconds }: RunState): string {
  const rate = rows / seconds;
  const prefix = jobs > 1 ? `job ${job + 1}/${jobs}  ` : "";
  if (total === null) {
    return `${prefix}${compact(rows)} rows  ${compact(rate)} rows/s  ${clock(seconds)}`;
  }
  const bar = "█".repeat(Math.round(BAR * rows / total)).padEnd(BAR, "░");
  return `${prefix}${bar} ${compact(rows)}/${compact(total)} rows  ${compact(rate)} rows/s  ` +
    `${clock((total - rows) / rate)} left`;
}

export class Progress {
  readonly events: EventManager<RunEvents> = new EventManager();
  #drawn = performance.now();
  #shown = false;

  constructor() {
    if (!Deno.stderr.isTerminal()) return;
    this.events.addEventHandler("rows_written", (state) => this.show(progressLine(state)));
    this.events.addEventHandler("job_completed", () => this.clear());
  }

  show(line: string): void {
    if (performance.now() - this.#drawn < INTERVAL || !Deno.stderr.isTerminal()) return;
    this.#drawn = performance.now();
    this.#shown = true;
    const columns = Deno.consoleSize().columns || 80;
    this.#write(line.slice(0, columns - 1));
  }

  clear(): void {
    if (this.#shown) this.#write("");
    this.#shown = false;
  }

  #write(line: string): void {
    Deno.stderr.writeSync(new TextEncoder().encode(`\r${line}\x1b[K`));
  }
}
