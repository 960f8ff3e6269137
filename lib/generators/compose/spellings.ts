import { demand } from "../../errors.ts";

/** A parameter that goes by several `names`: the one that was given, and its value. */
export function spelled<P, N extends keyof P & string>(
  params: P,
  ...names: N[]
): [N, NonNullable<P[N]> | undefined] {
  const [name = names[0], other] = names.filter((name) => params[name] !== undefined);
  demand(other === undefined, other, `is another name for ${name}; give one of them`);
  return [name, params[name] ?? undefined];
}

/** As `spelled`, for a parameter that must be given. */
export function required<P, N extends keyof P & string>(
  params: P,
  ...names: N[]
): [N, NonNullable<P[N]>] {
  const [name, value] = spelled(params, ...names);
  demand(value !== undefined, name, "is required");
  return [name, value];
}
