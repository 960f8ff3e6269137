import { InputError } from "../errors.ts";
import { checkCount } from "./count.ts";

/** Each call starts a fresh test, which is asked before every value: true goes on, false stops. */
export type Tester = () => () => boolean;

/** Its tests pass `count` times. */
export function countTester(count: number): Tester {
  checkCount("count", count);
  return (): () => boolean => {
    let asked = 0;
    return (): boolean => {
      asked += 1;
      return asked <= count;
    };
  };
}

/** Its tests pass until `seconds` after they are started, by a clock that never jumps. */
export function timeoutTester(seconds: number): Tester {
  if (!(seconds >= 0)) throw new InputError(`seconds must be at least 0, not ${seconds}`);
  return (): () => boolean => {
    const deadline = performance.now() + seconds * 1000;
    return (): boolean => performance.now() < deadline;
  };
}
