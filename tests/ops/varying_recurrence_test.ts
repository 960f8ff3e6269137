import { evaluate } from "../../lib/engine/evaluate.ts";
import { table } from "../../lib/generators/series.ts";
import { varyingStates } from "../../lib/ops/varying_recurrence.ts";
import { assertClose, range } from "../generators/configs.ts";
import { numbers } from "../support.ts";

type Entry = (line: number, step: number) => number;

const turning = (level: number): Entry => (line, step) => level + Math.sin(step * step + line) / 9;
const ofLine: Entry = (line) => 0.2 - line / 10;
const WEIGHTS = [[turning(0.8), ofLine], [turning(-0.3), turning(0.5)]];
const INPUT = [turning(1), ofLine];
const FIRST = [turning(3), turning(-2)];

function expected(line: number, steps: number, size: number, input?: Entry[]) {
  let state = range(size).map((i) => FIRST[i](line, 0));
  return range(steps).map((t) => {
    const now = state;
    state = now.map((_, i) =>
      now.reduce((sum, x, j) => sum + WEIGHTS[i][j](line, t) * x, input?.[i](line, t) ?? 0)
    );
    return now;
  });
}

Deno.test("varyingStates follows its definition at any length, with an input or none", () => {
  for (const [lines, steps] of [[1, 1], [2, 2], [3, 15], [1, 16], [2, 257], [3, 4100]]) {
    const tensor = (entry: Entry, length: number) => {
      const own = entry === ofLine ? 1 : length;
      const values = range(lines).flatMap((line) => range(own).map((t) => entry(line, t)));
      return table(values, [lines, own]).broadcastTo([lines, length]);
    };
    for (const [size, input] of [[1, INPUT], [2, INPUT], [2, undefined]] as const) {
      const tensors = (list: Entry[], length = steps) =>
        list.slice(0, size).map((entry) => tensor(entry, length));
      const weights = WEIGHTS.slice(0, size).map((row) => tensors(row));
      const system = { weights, input: input && tensors(input) };
      const made = evaluate(varyingStates(system, tensors(FIRST, 1), size));
      const wanted = range(lines).flatMap((line) => expected(line, steps, size, input));
      made.forEach((x, i) => assertClose(numbers(x), wanted.map((state) => state[i])));
    }
  }
});
