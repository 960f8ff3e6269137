import type { Sym } from "../../graph/mod.ts";
import { roughTailPoint } from "../normal_tail.ts";

/** The standard normal value below which lies the float64 share `u`, to about a millionth. */
export function normalQuantile(u: Sym): Sym {
  const distance = roughTailPoint(u.minimum(u.neg().add(1)).log().neg());
  return u.lt(0.5).where(distance.neg(), distance);
}
