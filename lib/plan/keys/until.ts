/** The run key `until`: a tester that is asked before each batch. */
import * as z from "zod";
import { natural, nonNegative } from "../../generators/params.ts";
import { defineTarget, type Target } from "../../registry/mod.ts";
import { countTester, type Tester, timeoutTester } from "../../streams/testers.ts";

/** A tester target, or `{count: N}` and `{timeout: SECONDS}` for short; with both, the first to stop. */
export const UNTIL = (): z.ZodType<Tester> =>
  z.union([
    z.custom<Tester>(
      (given) => typeof given === "function",
      "expected {count: BATCHES}, {timeout: SECONDS} or a tester",
    ),
    z.strictObject({ count: natural.optional(), timeout: nonNegative.optional() })
      .refine(({ count, timeout }) => (count ?? timeout) !== undefined)
      .transform(({ count = Infinity, timeout = Infinity }): Tester => () => {
        const tests = [countTester(count)(), timeoutTester(timeout)()];
        return () => tests.every((test) => test());
      }),
  ]).meta({ kinds: ["tester"] });

export const TESTERS: readonly Target[] = [
  defineTarget({
    name: "datagen.CountTester",
    aliases: ["generator_builder.CountTester"],
    kind: "tester",
    doc: "For `until`: stops after `count` batches",
    params: () => ({ count: natural }),
    create: ({ count }) => countTester(count),
  }),
  defineTarget({
    name: "datagen.TimeoutTester",
    aliases: ["generator_builder.TimeoutTester"],
    kind: "tester",
    doc: "For `until`: starts no batch after `timeout` seconds",
    params: () => ({ timeout: nonNegative }),
    create: ({ timeout }) => timeoutTester(timeout),
  }),
];
