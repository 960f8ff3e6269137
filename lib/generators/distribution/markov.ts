import * as z from "zod";
import { demand } from "../../errors.ts";
import { constant, type Sym } from "../../graph/mod.ts";
import { chooser, integers, markovStates, uniform64 } from "../../random/mod.ts";
import { formatShape } from "../../tensor/tensor.ts";
import { factory, type GeneratorTarget, startorch } from "../define.ts";
import type { Frame } from "../frame.ts";
import { count, tensor, TensorGenerator, Transition } from "../params.ts";
import { demandWeights, requireWeights } from "./weights.ts";

/** int64 `[rows]`. Without `init`, every state is as likely. */
function firstStates(states: number, init: Sym | undefined, at: Frame): Sym {
  const stream = at.random.split("first");
  if (!init) return integers(stream, [], 0, states);
  const choose = chooser(init);
  const row = init.shape[0] > 1 ? at.position() : undefined;
  return choose(uniform64(stream, []), row);
}

/** `transition` is `[n, n]`, and `init` is `[1, n]` or has a row for each row of a batch. */
function chain(transition: Sym, init: Sym | undefined, at: Frame): Sym {
  const [states] = transition.shape;
  const first = firstStates(states, init, at);
  const draws = uniform64(at.random.split("moves"), [Math.max(0, at.steps - 1)]);
  return markovStates(transition, first, draws, at.steps).cast("int64");
}

const TRANSITION = "Row i holds the weights of the states that may follow state i";
const INIT = "The weights of the first state; without them, every state is as likely";

export const markovChain: GeneratorTarget = startorch("sequence", "markov")("MarkovChain", {
  doc: "The states of a Markov chain, as integers",
  params: () => ({
    transition: tensor.describe(TRANSITION),
    init: tensor.nullable().default(null).describe(INIT),
  }),
  example: { transition: [[0.9, 0.1], [0.3, 0.7]] },
  check({ transition, init }): void {
    const { shape } = transition;
    const [states] = shape;
    const square = shape.length === 2 && shape[1] === states;
    demand(square, "transition", `must be a square matrix, got shape ${formatShape(shape)}`);
    demandWeights(transition, "transition");
    if (!init) return;
    const fits = init.shape.length <= 2 && init.shape.at(-1) === states;
    demand(fits, "init", `must have ${states} weights, got shape ${formatShape(init.shape)}`);
    demandWeights(init, "init");
  },
  build({ transition, init }, at): Sym {
    const starts = init ? constant(init).reshape([-1, transition.shape[0]]) : undefined;
    const rows = starts?.shape[0] ?? 1;
    demand(
      rows === 1 || rows === at.batchSize,
      "init",
      `has ${rows} rows for a batch of ${at.batchSize}`,
    );
    return chain(constant(transition), starts, at);
  },
  factories: {
    create_from_generators: factory("sequence", {
      doc: "A chain of `n` states, whose weights are generated once a run",
      params: () => ({
        n: count,
        transition: Transition.describe(TRANSITION),
        init: TensorGenerator.nullable().default(null).describe(INIT),
        rng: z.null("must be null; the run's `seed` decides the draws").default(null),
      }),
      build({ n, transition, init }, at): Sym {
        const once = at.oncePerRun();
        const matrix = once.with({ shape: [n, n] }).of(transition).squeeze(0);
        const starts = init ? once.with({ shape: [n] }).of(init) : undefined;
        requireWeights(matrix, "transition", at);
        if (starts) requireWeights(starts, "init", at);
        return chain(matrix, starts, at);
      },
    }),
  },
});
