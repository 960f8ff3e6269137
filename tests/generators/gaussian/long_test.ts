import assert from "node:assert/strict";
import { evaluate } from "../../../lib/engine/evaluate.ts";
import { bandsFor, noiseShape } from "../../../lib/generators/gaussian/bands.ts";
import {
  drawLinks,
  sampleInGroups,
  sampleLinks,
  sampleLongLinks,
} from "../../../lib/generators/gaussian/kernel_synth.ts";
import { constant, type Sym } from "../../../lib/graph/mod.ts";
import { fourier } from "../../../lib/ops/fourier.ts";
import { normal } from "../../../lib/random/mod.ts";
import { Stream } from "../../../lib/random/stream.ts";
import { fromValues } from "../../../lib/tensor/tensor.ts";
import { numbers, rowsOf } from "../../support.ts";

Deno.test("KernelSynth has the same values in groups and by its way for long series", () => {
  // The first case meets every kind of kernel, and the second has several chunks of each sort.
  for (const [rows, features, kernels, steps] of [[20, 2, 3, 40], [1, 2, 1, 2100]]) {
    const stream = Stream.of(1n, rows);
    const links = drawLinks(stream, features, kernels);
    const each = [kernels + 1, ...noiseShape(bandsFor(steps))];
    const noise = normal(stream, [features, ...each]).reshape([-1, ...each]);
    const noiseOf = (power: Sym) => noise.take(power, 1).squeeze(1);
    const [plain, ...others] = (evaluate([
      sampleLinks(links, rows * features, noiseOf, steps),
      sampleInGroups(links, stream, steps),
      sampleLongLinks(links, stream, steps),
    ])).map(numbers);
    for (const other of others) {
      assert.equal(other.length, rows * features * steps);
      assert.ok(other.every((y, i) => Math.abs(y - plain[i]) < 1e-4 * (1 + Math.abs(y))));
    }
  }
});

Deno.test("a transform too wide for one table of roots follows its definition", () => {
  const size = 2 ** 16;
  const place = 54_321;
  const impulse = Array.from({ length: size }, (_, j) => Number(j === place));
  const { re, im } = fourier({ re: constant(fromValues(impulse, "float64")) }, size, size);
  const [cos, sin] = evaluate([re, im]).map(numbers);
  for (let k = 0; k < size; k++) {
    const angle = 2 * Math.PI * (place * k % size) / size;
    assert.ok(Math.hypot(cos[k] - Math.cos(angle), sin[k] - Math.sin(angle)) < 1e-12);
  }
});

Deno.test("the rows that a Chooser keeps of KernelSynth do not depend on those it drops", async () => {
  const rowsWith = async (weights: number[]) => {
    const generators = [{ _target_: "datagen.KernelSynth" }, {
      _target_: "startorch.sequence.Full",
      value: 7,
    }];
    const generator = { _target_: "datagen.Chooser", generators, weights };
    return numbers((await rowsOf({ generator, seq_len: 100, batch_size: 24 })).data);
  };
  const all = await rowsWith([1, 0]);
  const some = await rowsWith([1, 1]);
  const kept = [...some.keys()].filter((i) => some[i] !== 7);
  assert.ok(kept.length > 0 && kept.length < all.length);
  assert.ok(kept.every((i) => Math.abs(some[i] - all[i]) < 1e-4 * (1 + Math.abs(all[i]))));
});
