import assert from "node:assert/strict";
import { surelyFinite } from "../../lib/engine/finite.ts";
import { feed, iota, matmul } from "../../lib/graph/mod.ts";
import { normal, Stream } from "../../lib/random/mod.ts";

Deno.test("a result is called finite only where nothing can overflow or be undefined", () => {
  const x = normal(Stream.of(0n, 4), [4]);
  const product = matmul(x, x);
  const huge = x.mul(1e19);
  const fed = feed("x", x).within(0, 1);
  const safe = [x, product.add(x).slice(1, 1), x.pow(iota(4, 1))];
  const unsafe = [x.log(), x.reciprocal(), product.exp(), matmul(huge, huge).mul(0), fed];
  unsafe.push(x.pow(0.5), x.pow(iota(4, 1).neg()), huge.pow(iota(4, 1)));
  assert.deepEqual(surelyFinite(safe), [true, true, true]);
  assert.deepEqual(surelyFinite(unsafe), unsafe.map(() => false));
  assert.deepEqual(surelyFinite([x.mul(1e5).cast("float16").cast("float32")]), [false]);
});
