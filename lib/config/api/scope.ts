import { AsyncLocalStorage } from "node:async_hooks";

/** A value that holds inside nestable scopes. */
export class Scoped<T> {
  /** Callback scopes follow their own asynchronous calls, so concurrent ones stay apart. */
  #storage?: AsyncLocalStorage<T[]>;
  readonly #outermost: T[] = [];

  #stack(): T[] {
    return this.#storage?.getStore() ?? this.#outermost;
  }

  get current(): T | undefined {
    return this.#stack().at(-1);
  }

  /** Holds `value` while `body` runs, or without a body until the result is disposed of. */
  enter<R>(value: T, body?: () => R): R | Disposable {
    if (body) {
      this.#storage ??= new AsyncLocalStorage();
      return this.#storage.run([value], body);
    }
    const stack = this.#stack();
    stack.push(value);
    return {
      [Symbol.dispose](): void {
        if (stack.includes(value)) stack.splice(stack.lastIndexOf(value), 1);
      },
    };
  }
}
