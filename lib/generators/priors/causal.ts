/** Channels that drive one another through a random graph, with lags and nonlinear links. */
import { demand } from "../../errors.ts";
import { concat, stack, type Sym } from "../../graph/mod.ts";
import { permutation } from "../../random/mod.ts";
import { sizeOf } from "../../tensor/tensor.ts";
import { defineGenerator, type GeneratorTarget } from "../define.ts";
import { count, fraction, natural, Sequence } from "../params.ts";
import { earlier, givenShocks, type Noise } from "../processes/shocks.ts";
import { varying } from "../varying.ts";
import { cyclesOf } from "./cycles.ts";
import { complement, Draws } from "./draws.ts";
import { redNoise } from "./paths.ts";

const MAX_NODES = 64;
const MAX_PARENTS = 8;
const MAX_LAG = 1024;
const TURN = 2 * Math.PI;

/** What a node does by itself: its `source`, or else red noise, often around a wave. */
function ownPart(draws: Draws, source: Noise): Sym {
  const { at } = draws;
  if (source) {
    const [given] = givenShocks(at, source);
    demand(sizeOf(given.shape.slice(2)) === 1, "source", "must have one feature");
    return given.reshape([at.rows, at.steps]);
  }
  const correlation = complement(draws.logUniform("memory", 0.01, 0.7));
  const period = draws.logUniform("period", 4, 200).round();
  const phase = cyclesOf(at, period).phase.cast(at.float);
  const angle = phase.mul(period.reciprocal().mul(TURN)).add(draws.uniform("phase", 0, TURN));
  const size = draws.sometimes("waves", 0.6, draws.uniform("wave", 0, 1.3));
  const noise = redNoise(draws, "noise", correlation, at.steps);
  const spread = complement(size.mul(size).mul(0.5)).sqrt();
  return angle.sin().mul(size).add(noise.mul(spread));
}

/** `x` through a link that bends at 0, from straight through a ramp to a V, and may saturate. */
function linked(draws: Draws, x: Sym): Sym {
  const below = draws.sometimes("bends", 0.5, draws.uniform("bend", -1, 1), 1);
  const bent = x.maximum(x.mul(below));
  const saturation = draws.sometimes("saturates", 0.4, draws.uniform("saturation", 0.3, 2));
  return bent.mul(saturation.add(1)).div(bent.abs().mul(saturation).add(1));
}

/** One of the `nodes`, which lie end to end, some steps ago. */
function laggedParent(draws: Draws, nodes: Sym, maxLag: number): Sym {
  const { at } = draws;
  const parent = draws.uniform("parent", 0, nodes.shape[1] / at.steps).cast("int64");
  const lag = draws.uniform("lag", 0, maxLag + 1).cast("int64");
  return nodes.takeAlong(at.time().sub(lag).maximum(0).add(parent.mul(at.steps)), 1);
}

export const causalPrior: GeneratorTarget = defineGenerator("sequence", "datagen.CausalPrior", {
  doc: "Channels that drive one another with lags, by an acyclic graph drawn for each row",
  params: () => ({
    feature_size: count.max(MAX_NODES).default(3).describe("the channels that are written"),
    hidden: natural.max(MAX_NODES).default(1).describe("further channels, which are only causes"),
    max_parents: count.max(MAX_PARENTS).default(2).describe("the most causes of a channel"),
    max_lag: natural.max(MAX_LAG).default(24).describe("the most steps from cause to effect"),
    density: varying(fraction).default(0.7).describe("the chance that a possible link is there"),
    source: Sequence.nullable().default(null)
      .describe("each channel's own part, drawn anew for each; red noise and a wave by default"),
  }),
  build({ feature_size, hidden, max_parents, max_lag, source, ...params }, at): Sym {
    const density = new Draws(at).given("density", params.density, 0, 1);
    // The longest chain of causes is under way by the first step.
    const lead = max_lag * (hidden + feature_size - 1);
    const early = earlier(at, lead);
    const nodes: Sym[] = [];
    for (let node = 0; node < hidden + feature_size; node++) {
      const draws = new Draws(early.fork(node));
      const own = ownPart(draws, source);
      if (node === 0) {
        nodes.push(own);
        continue;
      }
      const causes = concat(nodes, 1);
      const ownWeight = draws.logUniform("own weight", 0.1, 1);
      let sum = own.mul(ownWeight);
      let squares = ownWeight.mul(ownWeight);
      for (let i = 0; i < Math.min(node, max_parents); i++) {
        const link = new Draws(draws.at.fork(`link ${i}`));
        const weight = link.chance("exists", density).where(link.normal("weight"), 0);
        sum = sum.add(linked(link, laggedParent(link, causes, max_lag)).mul(weight));
        squares = squares.add(weight.mul(weight));
      }
      nodes.push(sum.div(squares.sqrt()));
    }
    // A channel's place must not tell whether it is a cause or an effect.
    const written = stack(nodes.slice(hidden).map((x) => x.slice(1, lead)), 1);
    const order = permutation(at.random.split("order"), feature_size);
    return written.takeAlong(order.unsqueeze(2), 1).moveAxis(1, 2);
  },
});
