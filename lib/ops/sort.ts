import { apply, axisOf, iota, knownFinite, type Sym, topK } from "../graph/mod.ts";
import { sizeOf } from "../tensor/tensor.ts";
import { comparable } from "./carrier.ts";

/** Values, and the int64 place along the axis that each came from. */
export interface Indexed<T = Sym> {
  readonly values: T;
  readonly indices: T;
}

/** Above every finite float32, and below infinity. */
const PAST_FLOAT32 = 1e300;

/** Where each element goes if those that are `late` move to the end. Both groups keep their order. */
export function placesWithLateLast(late: Sym, axis: number): Sym {
  const length = late.shape[axis];
  const passed = late.cumsum(axis);
  const lastEarly = passed.slice(axis, -1).neg().add(length - 1);
  const latePlaces = lastEarly.add(passed);
  const earlyPlaces = iota(length, axis, late.rank).sub(passed);
  return late.where(latePlaces, earlyPlaces);
}

/** `order` with the places where `flag` holds moved to the end. */
function deferred(order: Sym, flag: Sym, axis: number): Sym {
  const places = placesWithLateLast(flag.takeAlong(order, axis), axis);
  return apply("ScatterElements", [order, places, order], order, { axis });
}

/** The order of `keys`, with NaN as the greatest. `TopK` alone would leave a NaN anywhere. */
function orderWithNaN(keys: Sym, axis: number, descending: boolean): Sym {
  const order = (x: Sym): Sym => topK(x, x.shape[axis], axis, descending).indices;
  const nan = keys.isNaN();
  if (keys.dtype === "float32") {
    const belowNaN = keys.cast("float64").minimum(PAST_FLOAT32);
    return order(nan.where(Infinity, belowNaN));
  }
  const tiedWithInfinity = order(nan.where(Infinity, keys));
  return deferred(tiedWithInfinity, descending ? nan.not() : nan, axis);
}

/**
 * A stable sort. As in torch, NaN is the greatest value: last, or first when `descending`. Missing
 * values come last either way.
 */
export function sort(x: Sym, axis: number, descending = false): Indexed {
  axis = axisOf(axis, x.rank);
  const length = x.shape[axis];
  if (length === 1 || sizeOf(x.shape) === 0) {
    return { values: x, indices: iota(1, 0, x.rank).broadcastTo(x.shape) };
  }
  const keys = comparable(x).filled(0);
  let indices = knownFinite(keys)
    ? topK(keys, length, axis, descending).indices
    : orderWithNaN(keys, axis, descending);
  if (x.mask) indices = deferred(indices, x.mask, axis);
  indices = indices.within(0, length - 1);
  return { values: x.takeAlong(indices, axis), indices };
}
