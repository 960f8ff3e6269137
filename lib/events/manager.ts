import { InputError } from "../errors.ts";
import { EventHandler, type Handler } from "./handlers.ts";

/** A handler, or a bare function, which stands for `new EventHandler(function)`. */
export type HandlerLike<Payload extends unknown[]> =
  | Handler<Payload>
  | ((...payload: Payload) => unknown);

function toHandler(listener: HandlerLike<never>): Handler<never> {
  return typeof listener === "object" && typeof listener?.handle === "function"
    ? listener
    : new EventHandler(listener as () => unknown);
}

/**
 * Runs the handlers of named events, in the order in which they were added.
 * `Events` maps each name to its payload, as in `{ batch: [rows: number] }`.
 */
export class EventManager<
  Events extends { [Name in keyof Events]: unknown[] } = Record<string, []>,
> {
  // A list is replaced, never changed, so a handler may add or remove handlers while it runs.
  readonly #handlers = new Map<string, readonly Handler<never>[]>();
  #last: (keyof Events & string) | undefined;

  /** The event triggered last, whether or not it had handlers. */
  get lastTriggeredEvent(): (keyof Events & string) | undefined {
    return this.#last;
  }

  /** Attaches `handler` after those that `event` has. One that is added twice runs twice. */
  addEventHandler<Name extends keyof Events & string>(
    event: Name,
    handler: HandlerLike<Events[Name]>,
  ): void {
    this.#handlers.set(event, [...this.#handlersOf(event), toHandler(handler)]);
  }

  /** Whether an equal handler is attached to `event` or, without one, to any event. */
  hasEventHandler(handler: HandlerLike<never>, event?: keyof Events & string): boolean {
    const wanted = toHandler(handler);
    const attached = event === undefined
      ? [...this.#handlers.values()].flat()
      : this.#handlersOf(event);
    return attached.some((other) => wanted.equal(other));
  }

  /** Whether `event` has any handler. */
  listensTo(event: keyof Events & string): boolean {
    return this.#handlers.has(event);
  }

  /** Removes every equal handler from `event`. Throws where there is none. */
  removeEventHandler(event: keyof Events & string, handler: HandlerLike<never>): void {
    const unwanted = toHandler(handler);
    const attached = this.#handlersOf(event);
    if (!attached.length) throw new InputError(`the event "${event}" has no handlers`);
    const kept = attached.filter((other) => !unwanted.equal(other));
    if (kept.length === attached.length) {
      throw new InputError(`the event "${event}" has no handler equal to ${unwanted}`);
    }
    if (kept.length) this.#handlers.set(event, kept);
    else this.#handlers.delete(event);
  }

  /** Calls the event's handlers at once. An error in one skips the rest and reaches the caller. */
  triggerEvent<Name extends keyof Events & string>(event: Name, ...payload: Events[Name]): void {
    this.#last = event;
    for (const handler of this.#handlersOf(event) as readonly Handler<Events[Name]>[]) {
      handler.handle(...payload);
    }
  }

  /** Forgets all handlers and the last event. */
  reset(): void {
    this.#handlers.clear();
    this.#last = undefined;
  }

  /** Each event with its handlers, and the event triggered last, on several lines. */
  toString(): string {
    const lines: string[] = [];
    for (const [event, handlers] of this.#handlers) {
      const printed = handlers.flatMap((handler) => String(handler).split("\n"));
      lines.push(`(${event}):`, ...printed.map((line) => `  ${line}`));
    }
    lines.push(`(lastTriggeredEvent): ${this.#last}`);
    const body = lines.map((line) => `  ${line}\n`).join("");
    return `EventManager(\n${body})`;
  }

  #handlersOf(event: string): readonly Handler<never>[] {
    return this.#handlers.get(event) ?? [];
  }
}
